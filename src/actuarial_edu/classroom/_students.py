"""Who is in a class, and the file name that each one gets."""

import re
import unicodedata
from dataclasses import dataclass

from ..errors import InputError


def _tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


@dataclass(frozen=True, kw_only=True)
class Student:
    """One line of a roster.

    Parameters
    ----------
    name
        The name, as the gradebook shows it.
    id
        A student number or e-mail address. It tells namesakes apart, and keeps a student's numbers the
        same when the name is corrected.
    """

    name: str
    id: str = ""

    def __post_init__(self) -> None:
        for field in ("name", "id"):
            if not isinstance(value := getattr(self, field), str):
                raise InputError(f"A student's {field} must be text, but it is {value!r}.")
            object.__setattr__(self, field, _tidy(value))
        if not self.name:
            raise InputError("A student's name is empty. Give each student a name.")


def identity(student: Student) -> str:
    """Return what a student's numbers are drawn from, whatever the letter case or kind of apostrophe."""
    return re.sub("[’ʼ`]", "'", student.id or student.name).casefold()


def file_stem(name: str, sheet: str) -> str:
    """Return a file name that is safe on every system, and that no two students share.

    >>> file_stem("../Ґанок, Яна", "sheet-v1-0123456789abcdef")
    'Ґанок-Яна-89abcdef'
    """
    words = "-".join(re.findall(r"[^\W_]+", re.sub("['’ʼ]", "", name)))
    return f"{words[:50] or 'student'}-{sheet[-8:]}"
