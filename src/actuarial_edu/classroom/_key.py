"""The lecturer's private key: whose sheet is whose, and every student's answers."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ..errors import InputError
from ._marking import Expected
from ._students import Student

FORMAT = "actuarial-edu key"
VERSION = 1


@dataclass(frozen=True)
class Sheet:
    """One student's homework: for each exercise id, the given values and the right answers."""

    code: str
    student: Student
    given: dict[str, dict[str, Any]]
    answers: dict[str, list[Expected]]


@dataclass(frozen=True)
class Key:
    """A whole homework. It holds all that marking needs, so no later edition can change a mark."""

    title: str
    headings: dict[str, str]
    sheets: list[Sheet]

    def to_bytes(self) -> bytes:
        content = {"format": FORMAT, "version": VERSION, **asdict(self)}
        return (json.dumps(content, ensure_ascii=False, indent=1) + "\n").encode()


def _text(stored: object) -> str:
    if not isinstance(stored, str):
        raise TypeError
    return stored


def _sheet(stored: dict[str, Any], exercises: dict[str, str]) -> Sheet:
    answers = {
        exercise: [
            Expected(_text(blank["name"]), blank["label"], float(blank["value"]), float(blank["margin"]))
            for blank in stored["answers"][exercise]
        ]
        for exercise in exercises
    }
    return Sheet(_text(stored["code"]), Student(**stored["student"]), stored["given"], answers)


def read_key(path: Path) -> Key:
    """Return the key stored in a file."""
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] != FORMAT:
            raise ValueError
        if stored["version"] <= VERSION:
            headings = {exercise: _text(heading) for exercise, heading in stored["headings"].items()}
            sheets = [_sheet(sheet, headings) for sheet in stored["sheets"]]
            if not sheets or not headings or not all(map(str.strip, headings.values())):
                raise ValueError
            return Key(_text(stored["title"]), headings, sheets)
    except OSError as error:
        raise InputError(
            f"Cannot read the key {path}: {error.strerror}. Name the key.json that assign wrote."
        ) from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError(
            f"{path} is not a key, or is damaged. Name the key.json that assign wrote."
        ) from None
    raise InputError(f"{path} is a version {stored['version']} key. Update actuarial-edu to read it.")
