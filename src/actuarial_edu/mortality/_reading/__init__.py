"""From a file to the one life table that was asked for."""

from collections.abc import Sequence
from pathlib import PurePath

from ..._checks import require_choice, require_positive, require_single
from ..._tabular import File, FilePath, Row, Sheet, listed, quoted, read_sheets
from ...errors import InputError
from .._select import SelectTable
from .._table import LifeTable
from . import _layout, _soa_files
from ._choosing import choose, spelled
from ._columns import Options, life_table
from ._soa import soa_table


def table_in(path: FilePath, which: dict[str, object]) -> LifeTable | SelectTable:
    which = {key: value for key, value in which.items() if value is not None}
    quantity, per, sheet = which.pop("quantity", None), which.pop("per", None), which.pop("sheet", None)
    options = Options(
        None if quantity is None else require_choice(("l", "q", "p", "m"), quantity=quantity),
        None if per is None else require_single(require_positive, per=per),
        which.pop("decimal", None),
    )
    file = File.read(path)
    if file.is_xml and sheet is None:
        export = _soa_files.from_xml(file)
    else:
        sheets = read_sheets(file, _is_header, sheet)
        exports = [page for page in sheets if page.header(_soa_files.is_header) is not None]
        if not exports:
            return _from_columns(file, sheets, options, which)
        if len(exports) > 1:
            raise file.error(f"choose from {listed(spelled('sheet', page.name) for page in exports)}.")
        export = _soa_files.from_sheet(exports[0], options.decimal)
    if options.quantity or options.per:
        raise file.error("it says itself what its numbers are. Leave out quantity and per.")
    return soa_table(file, export, which)


def _is_header(rows: Sequence[Row]) -> bool:
    return _layout.is_header(rows) or _soa_files.is_header(rows)


def _from_columns(file: File, sheets: list[Sheet], options: Options, which: dict[str, object]) -> LifeTable:
    tables: list[_layout.Found] = []
    faults = []
    for sheet in sheets:
        try:
            tables += _layout.find_tables(sheet, which.keys() - {"table"})
        except InputError as fault:
            faults.append(fault)
    if faults:
        others = list(dict.fromkeys(spelled("sheet", table.sheet.name) for table in tables))
        raise InputError(f"{faults[0]}{f' Or read another sheet: {listed(others)}.' if others else ''}")
    if not tables:
        raise file.error(
            "no life table was found in it. It needs a row of headings, with 'age' or 'вік' over whole ages, "
            f"and lx, qx, px or mx beside it. It begins {quoted(sheets[0].rows[0].text)}."
        )
    keys = [({"sheet": table.sheet.name} if table.sheet.name else {}) | table.keys for table in tables]
    places = [
        f"row {t.pieces[0].rows[0].number}, column {min(c.index for c in t.pieces[0].columns.values()) + 1}"
        for t in tables
    ]
    chosen = choose(file, keys, which, places)
    told = {key: value for key, value in keys[chosen].items() if key in which or key == "sheet"}
    source = ", ".join([f"Read from {file.name}", *(spelled(*pair) for pair in told.items())]) + "."
    labels = [value for key, value in keys[chosen].items() if len({other.get(key) for other in keys}) > 1]
    name = ", ".join([PurePath(file.name).stem, *dict.fromkeys(labels)])
    return life_table(tables[chosen], options, name, source)
