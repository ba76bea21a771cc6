"""When an answer is right, and which slip a wrong one looks like. The site's answer boxes use this too."""

import math
import numbers
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._book.exercises import Blank

RIGHT = "Right."
NOT_YET = "Not yet."


@dataclass(frozen=True)
class Expected:
    """The right value of one blank, and the largest difference from it that still counts."""

    name: str
    label: str
    value: float
    margin: float

    @classmethod
    def of(cls, blank: Blank, value: float) -> "Expected":
        margin = blank.tolerance * abs(value) if blank.absolute is None else blank.absolute
        return cls(blank.name, blank.label, value, margin + 1e-12 * abs(value))

    def accepts(self, answer: float) -> bool:
        return abs(answer - self.value) <= self.margin

    def verdicts(self) -> list[tuple[float, float, str]]:
        """Return the intervals that get a verdict of their own. The first that holds the answer decides."""
        value, margin = self.value, self.margin
        near = [
            (value, margin, RIGHT),
            (100 * value, 100 * margin, f"{NOT_YET} That is 100 times too large: is it a percentage?"),
            (value / 100, margin / 100, f"{NOT_YET} That is 100 times too small: check any percentages."),
            (-value, margin, f"{NOT_YET} Check the sign."),
        ]
        if 0 < value < 1:
            width = max(margin, 0.005 * min(value, 1 - value))
            near.append((1 - value, width, f"{NOT_YET} That is 1 minus the answer: the opposite event?"))
        near.append((value, 3 * margin, f"{NOT_YET} It is close: keep more digits along the way."))
        return [(centre - width, centre + width, verdict) for centre, width, verdict in near]

    def verdict(self, answer: float) -> str:
        if self.accepts(answer):
            return RIGHT
        return next((text for low, high, text in self.verdicts()[1:] if low <= answer <= high), NOT_YET)


def tolerance_text(blank: Blank) -> str:
    """Return how near an answer must be, in a student's words."""
    if blank.absolute is not None:
        return f"within {np.format_float_positional(blank.absolute, trim='-')}"
    return f"within {100 * blank.tolerance:g}%" if blank.tolerance else "exactly"


def as_number(answer: Any) -> float | None:
    """Return the answer as a float if it is one finite real number, and None otherwise."""
    if isinstance(answer, np.ndarray) and answer.size == 1:
        answer = answer.item()
    if isinstance(answer, bool | complex) or not isinstance(answer, numbers.Number):
        return None
    try:
        number = float(answer)  # type: ignore[arg-type]
    except (OverflowError, TypeError, ValueError):
        return None
    return number if math.isfinite(number) else None


def complaint(answer: Any) -> str:
    """Return why an answer that is not a number cannot be marked."""
    if answer is None or answer is ...:
        return "No answer yet."
    if isinstance(answer, tuple):
        return "That is several numbers. Python wants a decimal point, and no commas: 1234.5"
    if isinstance(answer, str):
        return "That is text. Write the number without quotation marks."
    return "That is not one finite number."
