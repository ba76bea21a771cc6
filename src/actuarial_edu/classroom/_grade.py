"""Mark returned notebooks against the key."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from .._checks import require_choice
from .._files import write_all
from ..errors import InputError
from ._key import Key, Sheet, read_key
from ._marking import RIGHT, Expected, as_number, complaint
from ._reports import feedback_bytes, gradebook_bytes
from ._student import NO_ANSWER
from ._students import Student, file_stem, name_and_id
from ._submissions import Submission, read_submissions


@dataclass(frozen=True, kw_only=True)
class Mark:
    """One line of the gradebook.

    Attributes
    ----------
    student
        Whose it is, or None for a file that is nobody's.
    status
        ``"marked"``, ``"missing"``, ``"duplicate"``, ``"never run"``, ``"corrupt"``, ``"oversized"``,
        ``"unreadable"`` or ``"unrecognised"``.
    points
        For each exercise id, how many of its answers are right. Empty unless the file was marked.
    file
        The file's path inside the folder of returned work.
    note
        What the lecturer should know.
    """

    student: Student | None
    status: str
    points: dict[str, int] = field(default_factory=dict)
    file: str = ""
    note: str = ""


def _saved_number(saved: str) -> float | None:
    try:
        return as_number(float(saved))
    except ValueError:
        return None


def _verdict(blank: Expected, saved: str) -> str:
    if (number := _saved_number(saved)) is not None:
        return blank.verdict(number)
    if re.fullmatch(r"\(-?\d+(, [\d.]+)+\)", saved):  # what Python makes of 0,25 or 1,234.5
        return f"{complaint(())}."
    return "No answer was saved." if saved == NO_ANSWER else "That is not one finite number."


def _cautions(key: Key, sheet: Sheet, work: Submission) -> list[str]:
    """Return where points may have been lost to the notebook, and not to the mathematics."""
    absent, unreadable, contested = [], [], []
    for exercise, blanks in sheet.answers.items():
        for blank in blanks:
            place, label = (exercise, blank.name), f"{key.headings[exercise].split()[0]} {blank.name}"
            if (saved := work.answers.get(place)) is None:
                absent.append(label)
            elif saved != NO_ANSWER and _saved_number(saved) is None:
                unreadable.append(f"{label} = {saved}")
            if place in work.contested:
                contested.append(label)
    stopped = f"A cell stopped with {work.error}. " if work.error else ""
    found = {
        f"{stopped}No saved output": absent,
        "Not a number": unreadable,
        "Several answers, of which the last in the notebook counts": contested,
    }
    return [f"{what}: {'; '.join(labels)}." for what, labels in found.items() if labels]


def _details(sheet: Sheet, work: Submission) -> dict[str, list[tuple[Expected, str, str]]]:
    """Return, for each exercise, every blank with the answer saved and the verdict on it."""
    details = defaultdict(list)
    for exercise, blanks in sheet.answers.items():
        for blank in blanks:
            saved = work.answers.get((exercise, blank.name), NO_ANSWER)
            details[exercise].append((blank, saved, _verdict(blank, saved)))
    return details


def _mark(key: Key, sheet: Sheet, work: Submission, others: list[str]) -> Mark:
    if work.fault:
        note = f"{work.why} This student's {others[0]} is marked." if others else work.why
        return Mark(student=sheet.student, status=work.fault, file=work.name, note=note)
    points = {
        exercise: sum(verdict == RIGHT for *_, verdict in rows)
        for exercise, rows in _details(sheet, work).items()
    }
    notes = [f"The same sheet as {', '.join(others)}. Choose one."] if others else []
    status, note = "duplicate" if others else "marked", " ".join(notes + _cautions(key, sheet, work))
    return Mark(student=sheet.student, status=status, points=points, file=work.name, note=note)


def _owners(work: Submission, key: Key, by_code: dict[str, Sheet]) -> list[Sheet]:
    if work.sheets:
        return [by_code[code] for code in sorted(work.sheets) if code in by_code]
    return [sheet for sheet in key.sheets if sheet.code[-8:] in work.name]


def _stray(work: Submission, owners: list[Sheet]) -> Mark:
    if owners:
        why = f"It holds the sheet codes of {' and '.join(name_and_id(s.student) for s in owners)}."
    else:
        why = "It belongs to another homework." if work.sheets else "It holds no sheet code."
    status = "unrecognised" if work.fault in ("", "never run") else work.fault
    return Mark(student=None, status=status, file=work.name, note=f"{why} {work.why}".strip())


def grade(
    key: str | Path,
    returned: str | Path,
    folder: str | Path,
    *,
    separator: str = ",",
    overwrite: bool = False,
) -> list[Mark]:
    """Mark every file below `returned`, and write ``gradebook.csv`` and ``feedback/`` into `folder`.

    Answers are read from saved outputs, and no student's code is run. Each right answer is one point.
    Returns the gradebook's lines: one for each file, and one for each student who returned nothing.
    `separator` is ``";"`` for an Excel that writes decimal commas. Nothing is written if that would replace
    a different file, unless `overwrite`.
    """
    require_choice((",", ";"), separator=separator)
    homework, returned, folder = read_key(Path(key)), Path(returned), Path(folder)
    if not returned.is_dir():
        raise InputError(f"{returned} is not a folder. Put the returned notebooks, unzipped, into one.")
    if folder.resolve() in (returned.resolve(), *returned.resolve().parents):
        raise InputError(
            f"{folder} holds the returned notebooks. Write the marks into a folder of their own."
        )
    by_code = {sheet.code: sheet for sheet in homework.sheets}
    handed_in: dict[str, list[Submission]] = defaultdict(list)
    strays = []
    for work in read_submissions(returned, skip=folder.resolve()):
        owners = _owners(work, homework, by_code)
        if len(owners) == 1:
            handed_in[owners[0].code].append(work)
        else:
            strays.append(_stray(work, owners))
    marks, files = [], {}
    for sheet in homework.sheets:
        works = handed_in[sheet.code]
        sound = [work for work in works if not work.fault]
        marks += [_mark(homework, sheet, work, [w.name for w in sound if w is not work]) for work in works]
        if not works:
            marks.append(Mark(student=sheet.student, status="missing"))
        reports = [(work.name, work.why or _details(sheet, work)) for work in works]
        name = f"feedback/{file_stem(sheet.student, sheet.code)}.txt"
        files[name] = feedback_bytes(homework, sheet, reports)
    marks += strays
    # First, so that a refusal names the file that the lecturer may have edited.
    files = {"gradebook.csv": gradebook_bytes(homework, marks, separator)} | files
    write_all(folder, files, replaceable=files if overwrite else ())
    return marks
