"""The gradebook and the feedback, as files."""

import csv
import io
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from ._key import Key, Sheet
from ._marking import NOT_YET, RIGHT, Expected
from ._students import name_and_id

if TYPE_CHECKING:
    from ._grade import Mark

Details = Mapping[str, Sequence[tuple[Expected, str, str]]]


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in text).strip()


def _spreadsheet_text(text: str) -> str:
    """Keep a spreadsheet from taking text for a formula, or dropping the digits of an id."""
    text = _printable(text)
    fragile = text.isdigit() and (text.startswith("0") or len(text) > 11)
    return f"'{text}" if fragile or text.startswith(tuple("=+-@＝＋－＠")) else text


def gradebook_bytes(key: Key, marks: Sequence["Mark"], separator: str) -> bytes:
    """Return the gradebook as CSV. Marks are whole numbers, so no decimal sign can be misread."""
    out_of = {exercise: len(blanks) for exercise, blanks in key.sheets[0].answers.items()}
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, quoting=csv.QUOTE_NONNUMERIC)
    headings = [f"{key.headings[exercise]} (of {points})" for exercise, points in out_of.items()]
    writer.writerow(["Name", "Id", "Status", "Total", "Out of", *headings, "File", "Note"])
    for mark in marks:
        who = (mark.student.name, mark.student.id) if mark.student else ("", "")
        total = sum(mark.points.values()) if mark.points else ""
        points = [mark.points.get(exercise, "") for exercise in out_of]
        row = [*who, mark.status, total, sum(out_of.values()), *points, mark.file, mark.note]
        writer.writerow([_spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row])
    return text.getvalue().encode("utf-8-sig")


def _marked(key: Key, details: Details) -> list[str]:
    verdicts = [verdict for rows in details.values() for *_, verdict in rows]
    lines = [f"Total: {verdicts.count(RIGHT)} of {len(verdicts)}"]
    for exercise, rows in details.items():
        lines += ["", f"Exercise {key.headings[exercise]}"]
        for blank, saved, verdict in rows:
            answer = "" if verdict == RIGHT else f" The answer is {blank.value:.6g}."
            lines.append(
                f"  {blank.name} = {_printable(saved)}: {verdict.replace(NOT_YET, 'Wrong.')}{answer}"
            )
    return lines


def feedback_bytes(key: Key, sheet: Sheet, reports: Sequence[tuple[str, str | Details]]) -> bytes:
    """Return a student's feedback. Each report is a file's name, with its marks or why it has none."""
    lines = [_printable(key.title), _printable(name_and_id(sheet.student))]
    for name, report in reports:
        lines += ["", f"File: {_printable(name)}"]
        lines += [f"It could not be marked. {report}"] if isinstance(report, str) else _marked(key, report)
    if not reports:
        lines += ["", "No notebook of yours was found."]
    return "\r\n".join([*lines, ""]).encode("utf-8-sig")
