"""The one place where CSV, TSV, plain text and xlsx files become cells and numbers."""

from ._choices import parse_choices
from ._file import File, FilePath
from ._numbers import has_unit, is_missing, is_number, rate_unit, read_numbers, unit_in_remark
from ._records import is_units, numeric_rows, read_list, read_sheets, repeats
from ._sheet import Cell, Row, Sheet, as_text, listed, quoted, tidy, words
from ._text import SEPARATORS

__all__ = [
    "SEPARATORS",
    "Cell",
    "File",
    "FilePath",
    "Row",
    "Sheet",
    "as_text",
    "has_unit",
    "is_missing",
    "is_number",
    "is_units",
    "listed",
    "numeric_rows",
    "parse_choices",
    "quoted",
    "rate_unit",
    "read_list",
    "read_numbers",
    "read_sheets",
    "repeats",
    "tidy",
    "unit_in_remark",
    "words",
]
