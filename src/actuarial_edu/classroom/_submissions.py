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
    #: The kind of the first error that a cell shows, and the blanks that have several different answers.
    error: str = ""
    contested: frozenset[tuple[str, str]] = frozenset()


def _text(value: Any) -> str:
    return value if isinstance(value, str) else "".join(value)


def _saved_answers(cells: list[dict[str, Any]]) -> dict[tuple[str, str], list[str]]:
    """Return each blank's answers, from the top of the notebook down. A blank left empty has none."""
    answers: dict[tuple[str, str], list[str]] = {}
    for cell in cells:
        # A warning may arrive between two parts of one printed line.
        outputs = [output for output in cell.get("outputs") or () if output.get("name") != "stderr"]
        for line in SAVED_LINE.finditer("".join(_text(output.get("text", "")) for output in outputs)):
            saved = answers.setdefault((line["exercise"], line["name"]), [])
            if (value := line["value"].strip()[:80]) != NO_ANSWER:
                saved.append(value)
    return answers


def _first_error(cells: list[dict[str, Any]]) -> str:
    outputs = (output for cell in cells for output in cell.get("outputs") or ())
    name = next((str(o.get("ename")) for o in outputs if o.get("output_type") == "error"), "")
    return name if re.fullmatch(r"\w{0,40}", name) else "an error"


def _not_a_notebook(content: bytes) -> str:
    if content.startswith(b"PK\x03\x04"):
        return "It is a zip archive or an office document. Unpack any notebook that it holds."
    if re.match(rb"(\xef\xbb\xbf)?\s*(%PDF|<)", content):
        return "It is a PDF or a web page. Only the .ipynb file can be marked."
    return "It is not a Jupyter notebook, or is damaged." if content else "It is empty."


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
        # Answers and sheet codes are ASCII, so they survive an editor that saves in a code page.
        notebook = json.loads(content.decode(json.detect_encoding(content), errors="replace"))
        cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
        saved, stop = _saved_answers(cells), _first_error(cells)
        sheets = frozenset(_SHEET.findall(json.dumps([notebook.get("metadata"), cells])))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return Submission(name, sheets, fault="corrupt", why=_not_a_notebook(content))
    if not saved:
        why = (
            f"A cell stopped with {stop}, and no answer was saved. Correct it, run all the cells, then save."
            if stop
            else "No answer cell has a saved output. Run all the cells, then save."
        )
        return Submission(name, sheets, fault="never run", why=why)
    answers = {place: values[-1] if values else NO_ANSWER for place, values in saved.items()}
    contested = frozenset(place for place, values in saved.items() if len(set(values)) > 1)
    return Submission(name, sheets, answers, error=stop, contested=contested)


def read_submissions(folder: Path, skip: Path) -> Iterator[Submission]:
    """Yield every file below the folder, but for hidden ones and those below `skip`."""
    for path in sorted(folder.rglob("*")):
        relative = path.relative_to(folder)
        if any(part.startswith(".") for part in relative.parts[:-1]) or "__MACOSX" in relative.parts:
            continue
        litter = path.name.startswith("._") or path.name in (".DS_Store", "Thumbs.db", "desktop.ini")
        if not litter and (path.is_symlink() or not path.is_dir()) and skip not in path.resolve().parents:
            yield _read(path, relative.as_posix())
