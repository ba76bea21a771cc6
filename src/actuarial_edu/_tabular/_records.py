"""Files that hold one list: a heading row, then a row for each claim, group of policies or student."""

import re
from collections.abc import Callable, Sequence

from ._file import SAVE_AS, File, FilePath
from ._numbers import is_missing, is_number
from ._sheet import IsHeader, Row, Sheet, listed, quoted, words
from ._text import read_text
from ._workbook import read_workbook


def read_sheets(file: File, is_header: IsHeader, sheet: object = None) -> list[Sheet]:
    """Return the sheets that have something in them. A text file is one sheet."""
    if file.is_workbook:
        sheets = read_workbook(file, sheet)
    elif file.is_xml:
        raise file.error(f"it is a web page or XML. {SAVE_AS}")
    elif sheet is not None:
        raise file.error(f"it is a text file, so it has no sheet {quoted(str(sheet))}. Leave that out.")
    else:
        sheets = [read_text(file, is_header)]
    if not (sheets := [found for found in sheets if found.rows]):
        raise file.error("it is empty." if sheet is None else f"the sheet {quoted(str(sheet))} is empty.")
    return sheets


def read_list(path: FilePath, is_header: IsHeader, sheet: object, how: str = "") -> tuple[Sheet, int | None]:
    """Return the one sheet that holds the list, and the index of its heading row if it has one."""
    file = File.read(path)
    found = [(page, page.header(is_header)) for page in read_sheets(file, is_header, sheet)]
    found = [pair for pair in found if pair[1] is not None] or found
    if len(found) > 1:
        names = [quoted(page.name) for page, _ in found]
        raise file.error(f"it has the sheets {listed(names)}. Choose one, as sheet={names[0]}{how}.")
    return found[0]


def repeats(header: Row) -> Callable[[Row], bool]:
    """Return a test of whether a row is the heading row over again."""
    headings = list(map(words, header.filled))

    def test(row: Row) -> bool:
        cells = row.filled
        return len(cells) == len(headings) and all(
            words(a) == b for a, b in zip(cells, headings, strict=True)
        )

    return test


def is_units(row: Row) -> bool:
    """Whether the row holds only units, as one under the headings may. A dash stands for no unit."""
    unit = r"[(\[]?((тис|млн)\.? )?([$€£₴%‰]|грн|uah|usd|eur|gbp|шт|од|осіб|pcs|years|per 1[0, ]+)\.?[)\]]?"
    return all(re.fullmatch(f"{unit}|[-–—]+", str(cell), re.IGNORECASE) for cell in row.filled) and (
        len(row.filled) > 1 or not is_missing(row.filled[0])
    )


def numeric_rows(sheet: Sheet, header: Row | None, below: Sequence[Row], columns: Sequence[int]) -> list[Row]:
    """Return the rows of data, without repeated headings, totals and notes.

    A note is marked as one, or is words with no number beside them. A row that is neither stays, so that a
    mistyped number is reported.
    """
    is_repeat = repeats(header) if header else lambda _: False
    numeric = [any(is_number(row.at(column)) for column in columns) for row in below]
    last = max((k for k, found in enumerate(numeric) if found), default=-1)
    kept = []
    for k, row in enumerate(below):
        if row.is_total or (k == 0 and is_units(row)):
            continue
        if not numeric[k] and (row.is_note or is_repeat(row) or _is_remark(row, header, columns, k > last)):
            continue
        if header:
            sheet.require_aligned(row, header)
        kept.append(row)
    if not kept:
        raise sheet.error("there are no rows of numbers under the headings.", header)
    return kept


def _is_remark(row: Row, header: Row | None, columns: Sequence[int], at_end: bool) -> bool:
    """Whether a row with no number in the columns is a sentence, rather than data with a gap or a slip."""
    if len(row.text.split()) < 2 or sum(map(str.isalpha, row.text)) < 6:
        return False
    if len(row.filled) == 1:
        return at_end or all(row.at(column) == "" for column in columns)
    # A sentence is split wherever it has the separator.
    split = header is None or len(row.cells) != len(header.cells)
    return at_end and split and not any(map(str.isdigit, str(row.filled[0])))
