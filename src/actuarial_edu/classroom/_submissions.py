"""Read returned notebooks as data. Nothing in them is ever run."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ._student import NO_ANSWER, SAVED_LINE

MAX_MEGABYTES = 20
_SHEET = re.compile(r"sheet-v\d+-[0-9a-f]{16}")


@dataclass(frozen=True)
class Submission:
    """One returned file. `fault` is the status of one that cannot be marked, and `why` explains it."""

    name: str
    sheets: frozenset[str] = frozenset()
    answers: dict[tuple[str, str], str] = field(default_factory=dict)
    fault: str = ""
    why: str = ""


def _text(value: Any) -> str:
    return value if isinstance(value, str) else "".join(value)


def _saved_answers(cells: list[dict[str, Any]]) -> dict[tuple[str, str], str]:
    """Return the last answer in the notebook to each blank. A blank left empty undoes no answer."""
    answers: dict[tuple[str, str], str] = {}
    for cell in cells:
        printed = "".join(_text(output.get("text", "")) for output in cell.get("outputs") or ())
        for line in SAVED_LINE.finditer(printed):
            place, value = (line["exercise"], line["name"]), line["value"].strip()[:80]
            if value != NO_ANSWER or place not in answers:
                answers[place] = value
    return answers


def _read(path: Path, name: str) -> Submission:
    if path.is_symlink() or not path.is_file():
        return Submission(name, fault="unreadable", why="It is a link or a device, not a file.")
    try:
        with path.open("rb") as file:
            content = file.read(MAX_MEGABYTES * 10**6 + 1)
    except OSError as error:
        return Submission(name, fault="unreadable", why=f"{error.strerror}.")
    # A file that will not open as a notebook often still says whose it is.
    sheets = frozenset(_SHEET.findall(content.decode("latin-1")))
    if len(content) > MAX_MEGABYTES * 10**6:
        return Submission(name, sheets, fault="oversized", why=f"It is over {MAX_MEGABYTES} MB.")
    try:
        notebook = json.loads(content)
        cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
        answers = _saved_answers(cells)
        sheets = frozenset(_SHEET.findall(json.dumps([notebook.get("metadata"), cells])))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return Submission(name, sheets, fault="corrupt", why="It is not a Jupyter notebook, or is damaged.")
    if not answers:
        why = "No answer cell has a saved output. Run all the cells, then save."
        return Submission(name, sheets, fault="never run", why=why)
    return Submission(name, sheets, answers)


def read_submissions(folder: Path, skip: Path) -> Iterator[Submission]:
    """Yield every file below the folder, but for hidden ones and those below `skip`."""
    for path in sorted(folder.rglob("*")):
        relative = path.relative_to(folder)
        if any(part.startswith(".") for part in relative.parts[:-1]) or "__MACOSX" in relative.parts:
            continue
        litter = path.name.startswith("._") or path.name in (".DS_Store", "Thumbs.db", "desktop.ini")
        if not litter and (path.is_symlink() or not path.is_dir()) and skip not in path.resolve().parents:
            yield _read(path, relative.as_posix())
