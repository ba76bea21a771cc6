"""Tables as HTML, for a notebook."""

from collections.abc import Sequence
from html import escape


def html_table(caption: str, note: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A table that scrolls within its box. Every string is text, not markup."""
    head = "".join(f'<th scope="col">{escape(cell)}</th>' for cell in header)
    body = "".join("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>" for row in rows)
    # The two classes keep MathJax from reading a dollar sign in a name as a formula.
    return (
        '<div class="tex2jax_ignore mathjax_ignore">'
        '<div style="max-height: 24em; overflow: auto" tabindex="0">'
        f'<table><caption style="caption-side: top">{escape(caption)}</caption>'
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
        + (f"<p><small>{escape(note)}</small></p>" if note else "")
        + "</div>"
    )
