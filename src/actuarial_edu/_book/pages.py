"""Where the book's source is, and which pages it has."""

import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from nbformat import NotebookNode

PACKAGE = Path(__file__).resolve().parents[1]


def root() -> Path:
    """Return the folder that holds ``_toc.yml``: the copy inside an installed wheel, or the checkout."""
    packaged = PACKAGE / "_content"
    return packaged if packaged.is_dir() else PACKAGE.parents[1]


def read_yaml(path: Path) -> Any:
    """Return the content of a YAML file."""
    import yaml

    return yaml.load(path.read_text(encoding="utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def read_cells(text: str) -> list["NotebookNode"]:
    """Return the cells of a MyST notebook."""
    from jupytext.myst import myst_to_notebook

    return list(myst_to_notebook(text).cells)


@dataclass(frozen=True)
class Page:
    """One source file. A problem set has its chapter's number, and an appendix has none."""

    docname: str
    number: int | None = None

    @property
    def name(self) -> str:
        return self.docname.rpartition("/")[2]

    @property
    def is_problem_set(self) -> bool:
        return self.docname.startswith("exercises/")

    @property
    def path(self) -> Path:
        return root() / f"{self.docname}.md"

    @cached_property
    def text(self) -> str:
        return self.path.read_text(encoding="utf-8")

    @property
    def title(self) -> str:
        return re.findall(r"^# (.+)$", self.text, re.MULTILINE)[0]

    @property
    def has_code(self) -> bool:
        return "```{code-cell}" in self.text

    @cached_property
    def cells(self) -> list["NotebookNode"]:
        return read_cells(self.text)

    @property
    def code_cells(self) -> list["NotebookNode"]:
        return [cell for cell in self.cells if cell.cell_type == "code"]

    @property
    def notebook(self) -> str:
        """The exported notebook's path. That of a problem set is the student's, without solutions."""
        if self.is_problem_set:
            return f"exercises/{self.number:02}-{self.name}-problems.ipynb"
        if self.number is None and self != pages()[0]:
            return f"{self.name}.ipynb"
        return f"{self.number or 0:02}-{self.name}.ipynb"

    @property
    def solutions_notebook(self) -> str:
        return f"solutions/{self.number:02}-{self.name}-solutions.ipynb"


@cache
def pages() -> tuple[Page, ...]:
    """Return the pages in reading order."""
    toc = read_yaml(root() / "_toc.yml")
    found, count = [Page(toc["root"])], 0
    for part in toc["parts"]:
        for chapter in part["chapters"]:
            count += "numbered" in part
            number = count if "numbered" in part else None
            found += [Page(entry["file"], number) for entry in (chapter, *chapter.get("sections", ()))]
    return tuple(page for page in found if page.path.exists())
