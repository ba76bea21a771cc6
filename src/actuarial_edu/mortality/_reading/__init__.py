"""Life tables from files."""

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


def read_table(path: FilePath, **which: object) -> LifeTable | SelectTable:
    r"""Return the life table in a CSV, TSV, plain text, xlsx or XTbML file.

    The file needs a column of ages and one of :math:`l_x`, :math:`q_x`, :math:`p_x` or :math:`m_x`, under
    English or Ukrainian headings. Downloads from the Human Mortality Database, the US Social Security
    Administration, the UK Office for National Statistics, the Society of Actuaries and the United Nations
    are read as they are. Columns that contradict each other are an error.

    Central death rates become :math:`q_x = m_x / (1 + m_x/2)`. Groups of ages are expanded to single ages
    with a constant force of mortality in each. The result's `provenance` says what was read and assumed.

    Parameters
    ----------
    path
        The file, of at most 50 MB.
    which
        Needed only when an error asks for it. To choose among tables: `year`, `sex`, `sheet`, `country`,
        `column` (a heading), `table` (a number from 1), or the heading of any column that tells them apart.
        To say what the file does not: `quantity` (``"l"``, ``"q"``, ``"p"`` or ``"m"``), `per` (1000 for
        rates per mille) and `decimal` (``"."`` or ``","``).

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "pensioners.csv")
    ...     _ = file.write_text("age;qx men;qx women\n90;0,2;0,1\n91;0,5;0,4\n92+;1;1")
    ...     table = read_table(file, sex="female")
    >>> round(table.p(90, t=2), 6)
    0.54
    """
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
