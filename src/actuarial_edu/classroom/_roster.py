"""The class list, from a file."""

import re
from collections.abc import Sequence
from itertools import pairwise

from .._tabular import FilePath, Row, Sheet, as_text, is_missing, is_number, quoted, read_list, repeats, words
from ._students import Student

_OF_STUDENT = r"( (студента|студентки|студентів|здобувача|слухача)( вищої освіти| освіти)?)?"
_HEADINGS = {
    "full": r"(students? )?full ?name|students? ?names?|name of student|(first )?name (and )?surname"
    r"|surname (and )?(first )?name|last name first name|(піб|пібп|п і б|п і п|піп|повне імя"
    r"|імя (та |і )?прізвище"
    rf"|прізвище (та |і )?(імя( (та |і )?по батькові)?|ініціали)){_OF_STUDENT}",
    "student": r"students?|студент(ка|и)?|здобувач( освіти)?",
    "surname": rf"(student )?(surname|last ?name|family ?name)|прізвище{_OF_STUDENT}",
    "first": rf"(student )?(first ?|given ?|fore)names?( s)?|names?|імя{_OF_STUDENT}",
    "patronymic": r"patronymic|middle ?names?|(імя )?по ?батькові",
    "number": r"(student|matriculation|registration) ?(id|number|no)( number)?|id number|sis user id"
    r"|(no |номер )?(залікова( книжка)?|залікової( книжки)?|заліковк[аи]|студентський( квиток)?"
    r"|студентського( квитка)?)|(id|код|номер) студента",
    "id": r"id|ідентифікатор|код",
    "email": r"(student )?e ?mail( address)?|(електронна |ел |е )?пошта|(електронна|ел) адреса"
    r"|адреса електронної пошти",
}
_NAME_PARTS = ("surname", "first", "patronymic")
_ROW_NUMBER = re.compile(r"\d{1,3}(?:[.)] ?| |$)")
_TITLE = re.compile(r"\b(list|roster|class|group|course|список|група|групи|курс|курсу)\b|\d")
_PARTICLE = re.compile(r"\b(van|von|der|den|de|del|da|di|dos|la|le|al|el|bin|ibn|огли|кизи)\b")
_ADD_HEADING = "Head the column of names 'Name' or 'ПІБ'."


def read_roster(path: FilePath, *, sheet: str | None = None) -> list[Student]:
    """Return the students listed in a CSV, text or xlsx file, in its order.

    The names are in one column, or in columns of surnames, first names and patronymics, under English
    or Ukrainian headings. A file with only names needs no heading. A student number, or failing that an
    e-mail address, becomes the `id`. A row number does not, as it changes when a student joins.

    Parameters
    ----------
    path
        The file.
    sheet
        The sheet's name, if a workbook has several lists.
    """
    page, start = read_list(path, _is_header, sheet, how=" (on the command line, --sheet)")
    listed = (
        _bare_list(page) if start is None else _headed_list(page, page.rows[start], page.rows[start + 1 :])
    )
    if not listed:
        raise page.error("it lists no students.")
    for row, student in listed:
        if page.encoding.startswith("Windows") and _is_garbled(student.name):
            raise page.error(
                f"a name reads as {quoted(student.name)}, so the file is not in {page.encoding}. "
                "Save it as .xlsx or as CSV in UTF-8.",
                row,
            )
        if re.search(r"\ufffd|\?\?|\w\?\w", student.name):
            raise page.error(
                f"the name {quoted(student.name)} lost letters when the file was saved. "
                "Save the original as .xlsx or as CSV in UTF-8.",
                row,
            )
    return [student for _, student in listed]


def _is_garbled(name: str) -> bool:
    odd = any(not (letter.isascii() or letter.isalpha() or letter in "’‘–—«»“”") for letter in name)
    return odd or any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(name))


def _columns(row: Row) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for column, cell in enumerate(row.cells):
        heading = words(cell)
        if kind := next((kind for kind, form in _HEADINGS.items() if re.fullmatch(form, heading)), None):
            found.setdefault(kind, []).append(column)
    return found


def _has_names(row: Row) -> bool:
    return bool(_columns(row).keys() & {"full", "student", "surname", "first"})


def _is_header(rows: Sequence[Row]) -> bool:
    # A lone "Students" may be a title above the headings.
    is_title = len(rows[0].filled) == 1 and any(map(_has_names, rows[1:2]))
    return _has_names(rows[0]) and not is_title


def _name_columns(page: Sheet, header: Row, found: dict[str, list[int]]) -> list[int]:
    if "full" in found:
        kinds = ["full"]
    elif "surname" in found and "first" in found:
        kinds = [kind for kind in _NAME_PARTS if kind in found]
    else:
        kinds = [next(kind for kind in ("surname", "first", "student") if kind in found)]
    for kind in kinds:
        if len(found[kind]) > 1:
            # "Name" beside "First name" and "Surname" is the two of them together.
            parts = [k for k in found[kind] if words(header.at(k)) != "name"]
            if len(parts) != 1 or len(kinds) == 1:
                raise page.error("two columns hold names. Keep one, or put one list under the other.", header)
            found[kind] = parts
    return sorted(found[kind][0] for kind in kinds)


def _headed_list(page: Sheet, header: Row, below: Sequence[Row]) -> list[tuple[Row, Student]]:
    found = _columns(header)
    parts, is_repeat = _name_columns(page, header, found), repeats(header)
    identifying = [column for kind in ("number", "id", "email") for column in found.get(kind, [])]
    named = []
    for row in below:
        name = " ".join(as_text(row.at(k)) for k in parts if not _is_blank(as_text(row.at(k))))
        # Learning platforms put # before a login, and the marks' maximum in a row of its own.
        has_login = name and parts[0] > 0 and re.fullmatch(r"#\S+", as_text(row.at(0)))
        if is_repeat(row) or (_is_aside(row, name) and not has_login) or words(name) == "points possible":
            continue
        if len(row.filled) == 1 and _is_caption(page, header, row, name):
            continue
        if not name or is_number(name):
            if name or any(row.at(k) != "" for k in identifying) or len(row.filled) > 1:
                raise page.error("the student's name is missing. Fill it in, or delete the row.", row)
            continue
        page.require_aligned(row, header)
        named.append((row, name if len(header.filled) > 1 else _unnumbered(name)))
    ids = [""] * len(named)
    for column in identifying:
        values = ["" if is_missing(row.at(column)) else as_text(row.at(column)) for row, _ in named]
        if _are_row_numbers(values):
            continue
        for (row, _), value in zip(named, values, strict=True):
            if re.fullmatch(r"\d[.,]\d+e\+\d+", value, re.IGNORECASE):
                raise page.error(f"a spreadsheet has rounded the id to {value}. Store the ids as text.", row)
        ids = [earlier or value.removeprefix("'") for earlier, value in zip(ids, values, strict=True)]
    return [(row, Student(name=name, id=id_)) for (row, name), id_ in zip(named, ids, strict=True)]


def _is_aside(row: Row, name: str) -> bool:
    """Whether the row is a total, a comment or a footnote. A name with a star before it is none of these."""
    if row.text.startswith(("*", "†")):
        initials = [word[0] for word in re.findall(r"[^\W\d_]\S*", _PARTICLE.sub("", name))]
        return not initials or any(map(str.islower, initials))
    return row.is_total or row.is_note


def _is_blank(text: str) -> bool:
    return not text.strip("-–—")


def _is_caption(page: Sheet, header: Row, row: Row, name: str) -> bool:
    """Whether a lone cell in the column of names is a group's title or a footnote."""
    if not _TITLE.search(words(_unnumbered(name))) and len(name.split()) < 7:
        return False
    if len(header.filled) > 1 or re.search(r"\b(group|група)\b|:", name, re.IGNORECASE):
        return not re.fullmatch(r"student \d+", words(name))
    if len(name.split()) > 3:
        raise page.error(f"{quoted(name)} does not look like a name. Delete it, or start it with #.", row)
    return False


def _are_row_numbers(values: Sequence[str]) -> bool:
    """Whether the values count the rows, in any order and perhaps with gaps where students have left."""
    numbers = [value.rstrip(".)") for value in values if value]
    return all(re.fullmatch(r"0|[1-9]\d{0,2}", n) for n in numbers) and any(len(n) == 1 for n in numbers)


def _unnumbered(name: str) -> str:
    return name[number.end() :] if (number := _ROW_NUMBER.match(name)) else name


def _bare_list(page: Sheet) -> list[tuple[Row, Student]]:
    listed = []
    for row in page.rows:
        if _is_aside(row, row.text):
            continue
        cells = [text for cell in row.filled if (text := _unnumbered(as_text(cell)))]
        if len(cells) > 1:
            raise page.error(
                f"there are several columns, and no heading says which has the names. {_ADD_HEADING}", row
            )
        for name in cells:
            if _TITLE.search(words(name)) or re.search("[@:;]", name) or not 0 < len(words(name).split()) < 7:
                raise page.error(f"{quoted(name)} does not look like a name. {_ADD_HEADING}", row)
            listed.append((row, Student(name=name)))
    if len(listed) > 2 and " " not in listed[0][1].name and all(" " in s.name for _, s in listed[1:]):
        row, first = listed[0]
        raise page.error(f"{quoted(first.name)} may be a heading or a name. {_ADD_HEADING}", row)
    return listed
