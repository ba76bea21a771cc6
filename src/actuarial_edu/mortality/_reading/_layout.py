"""Find the life tables in a sheet: one under another, side by side, or told apart by a column."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from ..._tabular import Row, Sheet, as_text, is_missing, is_number, quoted, words
from ._headings import Age, Heading, age_in, heading_in, label, sex_in, year_in

QUANTITIES = ("l", "q", "p", "m", "d", "rate")
_KEYS = ("year", "sex", "country", "region")
_MOST_COLUMNS = 2000


@dataclass(frozen=True)
class Column:
    index: int
    text: str
    heading: Heading


@dataclass
class Piece:
    """Rows under one heading row, and the columns among them that belong to one table."""

    header: Row
    age: int
    columns: dict[str, Column]
    rows: list[Row] = field(default_factory=list)


@dataclass
class Found:
    """A table that has been located, but whose numbers have not been read."""

    sheet: Sheet
    keys: dict[str, str]
    pieces: list[Piece]
    #: The lines above it, and every line of the sheet that is not a heading or data.
    titles: list[str]
    remarks: list[str]

    def ages(self) -> set[int]:
        return {age.low for p in self.pieces for row in p.rows if (age := age_in(row.at(p.age)))}


def is_header(rows: Sequence[Row]) -> bool:
    """Whether the first row has a heading for ages, and ages follow under it."""
    ages = _age_columns(rows[0])
    return bool(ages) and any(
        len(row.filled) > 1 and age_in(row.at(k)) is not None for row in rows[1:] for k in ages
    )


def _age_columns(row: Row) -> list[int]:
    cells = enumerate(row.cells[:_MOST_COLUMNS])
    return [k for k, cell in cells if isinstance(cell, str) and cell and heading_in(cell).kind == "age"]


def _is_numbering(row: Row) -> bool:
    """Whether the row numbers the columns, as 1, 2, 3 or А, 1, 2 do in statistical yearbooks."""
    cells = list(map(as_text, row.filled))
    numbers = cells[1:] if cells[0] in ("A", "А") else cells
    return len(cells) > 2 and numbers == [str(k) for k in range(1, len(numbers) + 1)]


def find_tables(sheet: Sheet, named: Collection[str]) -> list[Found]:
    """Return the sheet's tables. `named` are the headings of further columns that tell tables apart."""
    found: dict[tuple[tuple[str, str], ...], list[Found]] = {}
    remarks: list[str] = []
    context: dict[str, str] = {}
    for titles, headers, rows in _blocks(sheet, remarks):
        said = {"sex": sex_in("\n".join(titles[-8:])) or _last_sex(titles), "year": year_in(" ".join(titles))}
        context |= {key: value for key, value in said.items() if value}
        in_name = {"sex": sex_in(sheet.name), "year": year_in(sheet.name)}
        for keys, piece in _pieces(sheet, headers, rows, named):
            table = Found(sheet, keys, [piece], titles, remarks)
            same = found.setdefault(tuple(keys.items()), [])
            table.keys = context | {key: value for key, value in in_name.items() if value} | keys
            if same and _continues(same[-1], table):
                same[-1].pieces.append(piece)
            else:
                same.append(table)
    return [table for same in found.values() for table in same]


def _last_sex(titles: Sequence[str]) -> str:
    return sex_in(titles[-1]) if titles else ""


def _continues(table: Found, more: Found) -> bool:
    """Whether `more` is the rest of a table that is printed in several parts."""
    alike = table.pieces[0].columns.keys() == more.pieces[0].columns.keys()
    return alike and table.keys.get("sex") == more.keys.get("sex") and not table.ages() & more.ages()


def _blocks(sheet: Sheet, remarks: list[str]) -> Iterator[tuple[list[str], list[Row], list[Row]]]:
    """Yield each run of data rows, with the titles and the heading rows above it."""
    headers: list[Row] = []
    between: list[Row] = []
    titles: list[str] = []
    rows: list[Row] = []
    ages: list[int] = []
    for k, row in enumerate(sheet.rows):
        if not _is_data(row, ages) or (between and _is_numbering(row)):
            between.append(row)
            if is_header(sheet.rows[k : k + 4]):
                ages = _age_columns(row)
            continue
        if between:
            starts = [j for j, line in enumerate(between) if _age_columns(line) == ages]
            if rows:
                _require_no_data(sheet, between[: starts[0]] if starts else between, headers, rows[-1])
                yield titles, headers, rows
            if starts:
                _require_no_data(sheet, between[starts[0] + 1 :], between[starts[0] :], row)
                between, headers = _split_heading(sheet, between, starts[0])
            titles, rows, between = [line.text for line in between], [], []
            remarks += titles
        rows.append(row)
    if rows:
        _require_no_data(sheet, between, headers, rows[-1])
        remarks += [line.text for line in between]
        yield titles, headers, rows


def _is_data(row: Row, ages: Sequence[int]) -> bool:
    if not any(age_in(row.at(k)) is not None for k in ages):
        return False
    # A footnote may start with its number.
    others = [cell for k, cell in enumerate(row.cells) if k not in ages and not is_missing(cell)]
    if any(map(is_number, others[:2])):
        return True
    wordy = sum(len(re.findall(r"[^\W\d_]{3,}", as_text(cell))) for cell in others)
    return wordy < 2 or 2 * sum(map(is_number, others)) >= len(others) - 3 > 0 or is_number(others[-1])


def _require_no_data(sheet: Sheet, lines: Sequence[Row], headers: Sequence[Row], last: Row) -> None:
    """Refuse a row that has numbers where the row of data above it has them, but no age."""
    ages = next(filter(None, map(_age_columns, headers)))
    numeric = [k for k, cell in enumerate(last.cells) if k not in ages and is_number(cell)]
    for row in lines:
        if row.is_total or row.is_note or _is_numbering(row):
            continue
        cells = [row.at(k) for k in numeric if is_number(row.at(k)) and not year_in(as_text(row.at(k)))]
        if cells and 2 * len(cells) >= len(numeric) and len(row.filled) <= len(last.filled) + 1:
            cell = row.at(ages[0])
            cause = "the age is missing" if cell == "" else f"the age {quoted(cell)} is not a whole age"
            dated = " A spreadsheet may have turned an age group into a date." * ("00:00" in as_text(cell))
            raise sheet.error(f"{cause}. Write it as 40, 40-44 or 100+.{dated}", row)


def _labels_columns(row: Row, header: Row, sheet: Sheet) -> bool:
    """Whether the row has labels, such as sexes, for the headings under it."""
    if sheet.separator.startswith(" ") or any(len(words(cell).split()) > 6 for cell in row.filled):
        return False
    over = [
        heading_in(cell) for k, cell in enumerate(row.cells) if k > _age_columns(header)[0] and cell != ""
    ]
    return 2 * sum(heading != Heading() for heading in over) > len(over) and (
        len(over) > 1 or len(row.filled) == 1 or heading_in(row.filled[0]).sex != ""
    )


def _split_heading(sheet: Sheet, lines: list[Row], start: int) -> tuple[list[Row], list[Row]]:
    """Separate titles from the heading rows: the one with the age, and labels over or under its columns."""
    above = start > 0 and _labels_columns(lines[start - 1], lines[start], sheet)
    below = [
        row for row in lines[start + 1 :] if not row.is_note and (len(row.filled) > 1 or row.at(0) == "")
    ]
    headers = [*lines[start - above : start + 1], *(row for row in below if not _is_numbering(row))]
    taken = {row.number for row in headers}
    return [row for row in lines if row.number not in taken and not _is_numbering(row)], headers


def _columns(headers: Sequence[Row]) -> list[Column]:
    """Combine the heading rows. A label in an upper row covers the empty cells to its right."""
    width = min(max(len(row.cells) for row in headers), _MOST_COLUMNS)
    columns, carried = [], [Heading()] * len(headers)
    for k in range(width):
        cells = [row.at(k) for row in headers]
        parts = [heading_in(cell) for cell in cells]
        is_age = any(part.kind == "age" for part in parts)
        for level, cell in enumerate(cells[:-1]):
            if cell != "":
                carried[level] = parts[level]
            elif cells[-1] != "" and carried[level].kind in ("", *QUANTITIES) and not is_age:
                spans = not (carried[level].kind and parts[-1].kind)
                parts[level] = carried[level] if spans else Heading()
        if _is_sex_letter(cells[-1], headers[-1]):
            parts[-1] = Heading(sex="male")
        parts.sort(key=lambda part: not part.symbol)
        heading = Heading(
            "age" if is_age else next((p.kind for p in parts if p.kind or p.symbol), ""),
            next((p.sex for p in parts if p.sex), ""),
            next((p.year for p in parts if p.year), ""),
            next((p.per for p in parts if p.per), None),
            parts[0].symbol,
            parts[0].grouped,
        )
        columns.append(Column(k, " ".join(as_text(cell) for cell in cells if cell != ""), heading))
    return columns


def _is_sex_letter(cell: object, row: Row) -> bool:
    """Whether M means men, as it does beside F."""
    return cell in ("M", "m") and any(other in ("F", "f", "W", "w") for other in row.cells)


def _value_columns(columns: Sequence[Column]) -> list[Column]:
    """Return the columns of l, q, p, m and d, without person-years L and the commutation columns D and M."""
    symbols = [column.heading.symbol for column in columns if column.heading.symbol]
    derived = {"t", "n"} & set("".join(symbols).casefold())
    # A lone Lx beside qx may be a capital that a spreadsheet put at the start of a cell.
    cased = "l" in symbols or (any(map(str.islower, symbols)) and bool({"D", "T", "N"} & set(symbols)))
    kept: list[Column] = []
    seen = set()
    for column in columns:
        heading = column.heading
        if heading.kind not in QUANTITIES:
            continue
        letter, place = heading.symbol, (heading.kind, heading.sex, heading.year)
        second = place in seen and letter.casefold() in ("l", "d") and (derived or letter.isupper())
        capital = letter in ("L", "D", "M") and (letter.lower() in symbols or cased)
        if not (second or capital or ("n" in derived and letter.casefold() in ("d", "m"))):
            kept.append(column)
        seen.add(place)
    if any(column.heading.kind in ("l", "q", "p", "m") for column in kept):
        return [column for column in kept if column.heading.kind != "rate"]
    if rates := [column for column in kept if column.heading.kind == "rate"]:
        return rates
    # Columns headed only by a sex or a period, which do not say what they hold.
    bare = [
        c
        for c in columns
        if not c.heading.kind and not c.heading.symbol and (c.heading.sex or c.heading.year)
    ]
    return [replace(column, heading=replace(column.heading, kind="rate")) for column in bare]


def _series(
    columns: Sequence[Column], named: Collection[str]
) -> Iterator[tuple[dict[str, str], int, dict[str, Column]]]:
    """Yield the keys, the column of ages and the columns of numbers of each table in a row."""
    ages = [column.index for column in columns if column.heading.kind == "age"]
    edges = [k for k in ages[1:] if k - 1 not in ages]
    for low, high in zip([0, *edges], [*edges, len(columns)], strict=True):
        age = next(k for k in ages if k >= low)
        values = _value_columns(columns[low:high])
        if "column" in named:
            others = [c for c in columns[low:high] if c.text and not c.heading.kind and c not in values]
            values += [replace(c, heading=replace(c.heading, kind="rate")) for c in others]
        groups: dict[tuple[str, str], list[Column]] = {}
        for column in values:
            groups.setdefault((column.heading.sex, column.heading.year), []).append(column)
        for (sex, year), group in groups.items():
            keys = {key: value for key, value in (("sex", sex), ("year", year)) if value}
            if "column" not in named and len({column.heading.kind for column in group}) == len(group):
                yield keys, age, {column.heading.kind: column for column in group}
                continue
            for column in group:
                if column.heading.kind != "d":
                    yield keys | {"column": column.text}, age, {column.heading.kind: column}


def _pieces(
    sheet: Sheet, headers: Sequence[Row], rows: Sequence[Row], named: Collection[str]
) -> Iterator[tuple[dict[str, str], Piece]]:
    columns, header = _columns(headers), max(headers, key=lambda row: len(row.cells))
    keyed = {column.heading.kind: column.index for column in columns if column.heading.kind in _KEYS}
    keyed |= {
        key: c.index for key in named for c in columns if words(c.text) == words(key) and key not in keyed
    }
    groups: dict[tuple[str, ...], list[Row]] = {}
    labels = ("",) * len(keyed)
    for row in rows:
        sheet.require_aligned(row, header, may_be_short=row is rows[-1])
        # An empty cell, as under a merged one, repeats the one above.
        cells = (label(key, as_text(row.at(k))) for key, k in keyed.items())
        labels = tuple(cell or above for cell, above in zip(cells, labels, strict=True))
        groups.setdefault(labels, []).append(row)
    if list(keyed) == ["year"] and len(groups) == len(rows) > 1:  # a cohort, which ages with the years
        keyed, groups = {}, {(): list(rows)}
    if select := next((c.text for c in columns if re.search(r"\[[xх]\] ?\+ ?\d", c.text)), None):
        raise sheet.error(
            f"the heading {quoted(select)} is that of a select table. Those are read only as the Society of "
            "Actuaries exports them. Build this one with SelectTable.from_qx or SelectTable.from_lx.",
            header,
        )
    if not (series := list(_series(columns, named))):
        raise sheet.error(
            "there is a column of ages, but none headed lx, qx, px or mx. Rename the column, or name it and "
            "say what it holds, as column='its heading' and quantity='q'.",
            header,
        )
    for labels, members in groups.items():
        for keys, age, values in series:
            yield (
                {k: v for k, v in zip(keyed, labels, strict=True) if v} | keys,
                Piece(header, age, values, members),
            )


def entries(table: Found) -> list[tuple[Age, Row]]:
    """Return the table's rows by age, each with its cells in the order of the first piece's columns."""
    kinds, found = list(table.pieces[0].columns), []
    for piece in table.pieces:
        for row in piece.rows:
            cells = [row.at(piece.columns[kind].index) for kind in kinds]
            if (age := age_in(row.at(piece.age))) is not None:
                found.append((age, Row(row.number, [*cells, *row.cells])))
            elif not all(map(is_missing, cells)):
                raise table.sheet.error(f"the age {quoted(row.at(piece.age))} is not a whole age.", row)
    found.sort(key=lambda entry: entry[0].low)
    filled = [k for k, (_, row) in enumerate(found) if not all(map(is_missing, row.cells[: len(kinds)]))]
    if not filled:
        raise table.sheet.error("the columns under these headings are empty.", table.pieces[0].header)
    return found[filled[0] : filled[-1] + 1]
