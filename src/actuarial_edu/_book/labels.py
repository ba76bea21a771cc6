"""What each label in the book points at, numbered as on the site."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache

from .pages import Page, pages

_LABELLED = re.compile(
    r"^\((?P<section>[\w-]+)\)=\n+#+ (?P<heading>.+)$"
    r"|\$\$ *\((?P<equation>[\w-]+)\)"
    r"|\bname: *(?P<figure>fig-[\w-]+)"
    r"|^[:`]{3,}\{(?:prf:(?P<box>\w+)|exercise-start)\}.*\n(?P<options>(?::\w+:.*\n)*)",
    re.MULTILINE,
)


@dataclass(frozen=True)
class Target:
    """A labelled thing: `text` is how a reference to it reads, as "Theorem 4.2" or a section's heading."""

    page: Page
    kind: str
    text: str


@cache
def labels() -> dict[str, Target]:
    """Return every label's target."""
    found = {}
    counts: Counter[tuple[object, str]] = Counter()
    for page in pages():
        for match in _LABELLED.finditer(page.text):
            if match["section"]:
                found[match["section"]] = Target(page, "section", match["heading"])
                continue
            kind = next((k for k in ("equation", "figure") if match[k]), match["box"] or "exercise")
            counts[page.number or page.name, kind] += 1
            count = counts[page.number or page.name, kind]
            number = f"{page.number}.{count}" if page.number else str(count)
            text = {"equation": f"({number})", "figure": f"Fig. {number}"}.get(
                kind, f"{kind.title()} {number}"
            )
            names = re.findall(r":label: *(\S+)", match["options"] or "")
            for name in filter(None, (match["equation"], match["figure"], *names)):
                found[name] = Target(page, kind, text)
    return found
