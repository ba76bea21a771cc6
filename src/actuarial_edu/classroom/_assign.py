"""Personal variants of a homework."""

import difflib
import hashlib
import hmac
import itertools
import json
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from .._book.exercises import Exercise, problem_set
from .._book.notebook import code_cell, markdown_cell, notebook_bytes
from .._book.pages import pages
from .._extras import require_extra
from .._files import write_all
from ..errors import InputError
from ._key import Key, Sheet, read_key
from ._sheets import HOW_TO_ANSWER, as_text, exercise_cells, expected_answers, imports
from ._students import Student, file_stem, identity, name_and_id

KEY_FILE = "private/key.json"
SHEET_VERSION = 1


def choose_exercises(names: Iterable[str]) -> list[Exercise]:
    """Return the exercises named by id or number. A chapter's name or number means all of its that vary."""
    known: dict[str, Sequence[Exercise]] = {}
    for page in pages():
        if page.is_problem_set:
            known[page.name] = known[str(page.number)] = [e for e in problem_set(page) if e.vary]
            known |= {name: [e] for e in problem_set(page) for name in (e.id, e.number)}
    chosen: dict[str, Exercise] = {}
    for name in names:
        if name not in known:
            if re.fullmatch(r"[\d.]+([-–,; ]+[\d.]*)+", str(name)):
                raise InputError(f"{name!r} is not one exercise. Name each one, with spaces between: 1.1 1.2")
            near = difflib.get_close_matches(str(name), known, n=1)
            advice = (
                f"Did you mean {near[0]}?" if near else "'actuarial-edu exercises --list' shows them all."
            )
            raise InputError(f"There is no exercise or problem set {name!r}. {advice}")
        chosen |= {exercise.id: exercise for exercise in known[name]}
    if proofs := [exercise for exercise in chosen.values() if not exercise.blanks]:
        raise InputError(
            f"Exercise {proofs[0].number} asks for a proof, which no program marks. Leave it out."
        )
    if not chosen:
        raise InputError("No exercise was chosen. Name at least one.")
    return list(chosen.values())


def _digest(seed: str, *parts: object) -> str:
    return hmac.new(seed.encode(), json.dumps(parts).encode(), hashlib.sha256).hexdigest()


def variant(exercise: Exercise, seed: str, who: str) -> dict[str, Any]:
    """Return one student's given values. They depend on nobody else, and on no other exercise."""
    return exercise.given | {
        name: choices[int(_digest(seed, who, exercise.id, name), 16) % len(choices)]
        for name, choices in exercise.vary.items()
    }


def _sheets(students: Sequence[Student], exercises: list[Exercise], seed: str, title: str) -> list[Sheet]:
    solved: dict[str, Any] = {}
    sheets = []
    for student in students:
        given = {exercise.id: variant(exercise, seed, identity(student)) for exercise in exercises}
        answers = {}
        for exercise in exercises:
            case = repr((exercise.id, given[exercise.id]))
            if case not in solved:
                solved[case] = expected_answers(exercise, given[exercise.id])
            answers[exercise.id] = solved[case]
        # The code covers the numbers too, so a notebook is never marked against another edition's key.
        digest = _digest(seed, identity(student), title, sorted(given.items()))
        sheets.append(Sheet(f"sheet-v{SHEET_VERSION}-{digest[:16]}", student, given, answers))
    return sheets


def _notebook(sheet: Sheet, exercises: list[Exercise], title: str) -> bytes:
    heading = (
        f"# {as_text(title)}\n\nFor **{as_text(name_and_id(sheet.student))}**. "
        f"These numbers are yours alone.\n\n{HOW_TO_ANSWER}\n\n"
        "**Only what the answer cells print is marked.** "
        "When you finish, run all the cells, save the notebook and hand in that file."
    )
    setup = (
        f"{imports(*exercises)}\nfrom actuarial_edu.classroom import Recorder\n\n"
        f'record = Recorder("{sheet.code}")  # this line says whose work it is: leave it as it is'
    )
    cells = [markdown_cell(heading), code_cell(setup)]
    for exercise in exercises:
        cells += exercise_cells(exercise, sheet.given[exercise.id], "record", None)
    return notebook_bytes(cells, actuarial_edu={"version": SHEET_VERSION, "sheet": sheet.code})


def _require_distinct(students: Sequence[Student]) -> None:
    if not students:
        raise InputError("The roster has no students.")
    seen: dict[str, Student] = {}
    for student in students:
        if not isinstance(student, Student):
            raise InputError(
                f"students must be Student objects, as read_roster gives, but one is {student!r}."
            )
        if other := seen.get(identity(student)):
            raise InputError(
                f"{other.name} and {student.name} cannot be told apart. Remove the repeated line, "
                "or give one of them a student number or e-mail address that the other does not have."
            )
        seen[identity(student)] = student


def _file_name(sheet: Sheet) -> str:
    return f"students/{file_stem(sheet.student, sheet.code)}.ipynb"


def _difference(old: Key, new: Key) -> str:
    """Return why the new key would not mark all that the old one does, or "" if it would."""
    answers = {sheet.code: sheet.answers for sheet in new.sheets}
    lost = [sheet for sheet in old.sheets if answers.get(sheet.code) != sheet.answers]
    if not lost:
        return ""
    if old.title != new.title:
        return f"its title is {old.title!r}"
    if old.headings.keys() != new.headings.keys():
        return f"its exercises are {' '.join(heading.split()[0] for heading in old.headings.values())}"
    listed = {identity(sheet.student) for sheet in new.sheets}
    if any(identity(sheet.student) in listed for sheet in lost):
        return "it was made with another seed, or another edition of the book"
    more = f" and {len(lost) - 1} more" if lost[1:] else ""
    return f"it has {name_and_id(lost[0].student)}{more}, whom the roster lacks or gives another name or id"


def _stored_key(path: Path, overwrite: bool) -> Key | None:
    try:
        return read_key(path) if path.is_file() else None
    except InputError:
        if overwrite:
            return None
        raise


def _set_aside(folder: Path, old: Key, new: Key) -> None:
    """Keep a replaced key, and move the notebooks that must no longer be handed out to its side."""
    # Some file systems take names that differ in letter case for one file.
    current = {name.casefold(): folder / name for name in map(_file_name, new.sheets)}
    stale = [
        path
        for name in map(_file_name, old.sheets)
        if (path := folder / name).is_file()
        and not (name.casefold() in current and path.samefile(current[name.casefold()]))
    ]
    if stale or _difference(old, new):
        places = ((folder / KEY_FILE).with_name(f"replaced-{k}") for k in itertools.count(1))
        place = next(place for place in places if not place.exists())
        write_all(place, {"key.json": old.to_bytes()})
        for path in stale:
            path.rename(place / path.name)


def assign(
    students: Iterable[Student],
    exercises: Iterable[str],
    folder: str | Path,
    *,
    seed: str,
    title: str = "Homework",
    overwrite: bool = False,
) -> Path:
    """Write a notebook for each student into ``students/``, and the key into ``private/``.

    The same seed gives the same files, and adding a student changes nobody else's. Returns the key's path.

    Parameters
    ----------
    students
        The class.
    exercises
        Ids, or numbers such as ``"4.2"``. A chapter's name or number means all its exercises that vary.
    folder
        Where to write. Nothing is written if that would replace a different file, unless `overwrite`.
        A key that is replaced, and notebooks that the new key does not list, go to ``private/replaced-1``.
    seed
        A secret phrase that decides everyone's numbers. It is stored nowhere.
    title
        The notebooks' heading.
    """
    require_extra("notebooks", "Assigning homework")
    if not isinstance(seed, str) or not seed.strip():
        raise InputError(f"seed must be a phrase that only you know, but it is {seed!r}.")
    students, folder = list(students), Path(folder)
    _require_distinct(students)
    chosen = choose_exercises([exercises] if isinstance(exercises, str) else exercises)
    headings = {exercise.id: f"{exercise.number} {exercise.title}" for exercise in chosen}
    key = Key(title, headings, _sheets(students, chosen, seed, title))
    files = {KEY_FILE: key.to_bytes()} | {_file_name(s): _notebook(s, chosen, title) for s in key.sheets}
    old = _stored_key(folder / KEY_FILE, overwrite)
    if old and not overwrite and (difference := _difference(old, key)):
        raise InputError(
            f"{folder / KEY_FILE} is there already, and {difference}. Nothing was written. Correct that, "
            "or choose another folder. With --overwrite, the new key will not mark the notebooks that differ."
        )
    write_all(folder, files, replaceable=files if overwrite else [KEY_FILE])
    if old:
        _set_aside(folder, old, key)
    (folder / KEY_FILE).parent.chmod(0o700)
    return folder / KEY_FILE
