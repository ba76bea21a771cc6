"""MyST turned into the plain Markdown that JupyterLab, VS Code and Colab all show."""

import posixpath
import re

from .labels import labels
from .myst import ANGLE, DIRECTIVE, DISPLAY, ROLE, box, reference, without_bars
from .pages import Page


def _role(match: re.Match[str], page: Page, path: str | None) -> str:
    to = reference(match, page)
    if to.page is None or to.page == page or not to.page.has_code or path is None:
        return to.text
    return f"[{to.text}]({posixpath.relpath(to.page.notebook, posixpath.dirname(path) or '.')})"


def folded(summary: str, body: str) -> str:
    """Return Markdown that shows its body on a click."""
    return f"<details><summary><b>{summary}</b></summary>\n\n{body}\n\n</details>"


def _directive(match: re.Match[str]) -> str:
    found = box(match)
    body = DIRECTIVE.sub(_directive, found.body)
    if found.name.endswith("-end"):
        return ""
    if found.name == "exercise-start":
        return f"### {found.heading}\n\n*Level: {found.options['class']}.*\n"
    if found.name == "hint":
        return folded(found.heading, body)
    text = f"**{found.heading}.**\n\n{body}"
    return f"---\n\n{text}\n\n---" if match["name"].startswith("prf:") else text


def _display(match: re.Match[str]) -> str:
    if not match["label"]:
        return match[0]
    return f"$$\n{match['tex'].strip()}\n\\tag{{{labels()[match['label']].text.strip('()')}}}\n$$"


def plain_markdown(text: str, page: Page, path: str | None) -> str:
    """Return a piece of `page` without directives, roles or labels.

    References link to the other notebooks as seen from `path`, or are bare text where that is None.
    """
    text = DIRECTIVE.sub(lambda match: f"\n{_directive(match)}\n", text)
    text = ROLE.sub(lambda match: _role(match, page, path), text)
    text = DISPLAY.sub(_display, text)
    text = ANGLE.sub(r"\\overline\1|", text)  # KaTeX, in VS Code, has no \enclose
    text = re.sub(r"(?m)^\([\w-]+\)=\n", "", text)
    text = without_bars(text)
    return re.sub(r"\n{3,}", "\n\n", text).strip()
