"""MyST turned into the plain Markdown that JupyterLab, VS Code and Colab all show."""

import posixpath
import re
from functools import cache
from typing import Any

from .labels import labels
from .pages import Page, pages, root

_DIRECTIVE = re.compile(
    r"^(?P<fence>:{3,}|`{3,})\{(?P<name>[\w:-]+)\} *(?P<argument>.*)\n"
    r"(?P<options>(?::\w+:.*\n)*)(?P<body>(?s:.*?))^(?P=fence)$",
    re.MULTILINE,
)
_ROLE = re.compile(r"\{(?P<role>eq|numref|ref|doc|prf:ref|cite:[tp]s?)\}`(?P<content>[^`]+)`")
_DISPLAY = re.compile(r"\$\$(?P<tex>.*?)\$\$(?: *\((?P<label>[\w-]+)\))?", re.DOTALL)
_ANGLE = re.compile(r"\\enclose\{actuarial\}(\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})")


@cache
def _bibliography() -> Any:
    from pybtex.database import parse_file

    return parse_file(root() / "book" / "references.bib").entries


def _citation(keys: str, in_brackets: bool) -> str:
    works = []
    for key in keys.split(","):
        entry = _bibliography()[key.strip()]
        names = [person.last_names[0] for person in entry.persons["author"]]
        who, year = " and ".join(names) if len(names) < 3 else f"{names[0]} et al.", entry.fields["year"]
        works.append(f"{who}, {year}" if in_brackets else f"{who} ({year})")
    return f"({'; '.join(works)})" if in_brackets else ", ".join(works)


def _role(match: re.Match[str], page: Page, path: str | None) -> str:
    role, content = match["role"], " ".join(match["content"].split())
    if role.startswith("cite"):
        return _citation(content, in_brackets=role.startswith("cite:p"))
    titled = re.fullmatch(r"(.+?) *<([^<>]+)>", content)
    text, name = titled.groups() if titled else ("", content)
    if role == "doc":
        docname = posixpath.normpath(posixpath.join(posixpath.dirname(page.docname), name)).lstrip("/")
        target = next(other for other in pages() if other.docname == docname)
        text = text or target.title
    else:
        label = labels()[name]
        target, text = label.page, text.replace("%s", label.text.split()[-1]) or label.text
    if target == page or path is None or not target.has_code:
        return text
    return f"[{text}]({posixpath.relpath(target.notebook, posixpath.dirname(path) or '.')})"


def folded(summary: str, body: str) -> str:
    """Return Markdown that shows its body on a click."""
    return f"<details><summary><b>{summary}</b></summary>\n\n{body}\n\n</details>"


def _directive(match: re.Match[str]) -> str:
    name, title = match["name"], match["argument"].strip()
    options = dict(re.findall(r":(\w+): *(.*)", match["options"]))
    body = _DIRECTIVE.sub(_directive, match["body"].strip())
    if name == "exercise-start":
        return f"### {labels()[options['label']].text}. {title}\n\n*Level: {options['class']}.*\n"
    if name == "solution-start":
        return "**Solution.**\n"
    if name.endswith("-end"):
        return ""
    if name.startswith("prf:"):
        kind = labels()[options["label"]].text if "label" in options else name[4:].title()
        return f"---\n\n**{kind}{f' ({title})' if title else ''}.**\n\n{body}\n\n---"
    if name != "admonition":
        title, body = name.title(), f"{title}\n{body}".strip()
    return folded(title, body) if name == "hint" else f"**{title.rstrip('.')}.**\n\n{body}"


def _display(match: re.Match[str]) -> str:
    if not match["label"]:
        return match[0]
    return f"$$\n{match['tex'].strip()}\n\\tag{{{labels()[match['label']].text.strip('()')}}}\n$$"


def plain_markdown(text: str, page: Page, path: str | None) -> str:
    """Return a piece of `page` without directives, roles or labels.

    References link to the other notebooks as seen from `path`, or are bare text where that is None.
    """
    text = _DIRECTIVE.sub(lambda match: f"\n{_directive(match)}\n", text)
    text = _ROLE.sub(lambda match: _role(match, page, path), text)
    text = _DISPLAY.sub(_display, text)
    text = _ANGLE.sub(r"\\overline\1|", text)  # KaTeX, in VS Code, has no \enclose
    text = re.sub(r"(?m)^\([\w-]+\)=\n", "", text)
    text = re.sub(r"(?m)^\|.*\|$", lambda row: re.sub(r"\$[^$]*\$", _without_bars, row[0]), text)
    return re.sub(r"\n{3,}", "\n\n", text).strip()


def _without_bars(formula: re.Match[str]) -> str:
    """Keep a formula's own bars from ending its table cell."""
    return re.sub(r"\\?\|", r"\\vert ", formula[0])
