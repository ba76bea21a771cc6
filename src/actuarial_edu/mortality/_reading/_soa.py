"""Life tables and select tables from the Society of Actuaries' exports."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..._tabular import File, listed, quoted, words
from ...errors import InputError
from .._select import SelectTable
from .._table import LifeTable
from ._choosing import choose
from ._expand import GROUP_RULE, described, single_ages
from ._headings import OLDEST, sex_in
from ._soa_files import Export, Part

_MORTALITY = r".*mortality.*|cso( cet)?|group life|life table|"
_NOT_RATES = r"\b(factors|improvement (scale|rates))\b|^(projection )?scale\b"


def _second_axis(part: Part) -> str:
    """Return "duration", "year" or "". Some files misspell the first."""
    axes = [words(axis) for axis in part.axes]
    if len(axes) < 2:
        return ""
    return "duration" if axes[1].startswith("du") else axes[1]


def _is_select(part: Part) -> bool:
    return _second_axis(part) == "duration" and part.ends.get("Min", ["", "1"])[-1] in ("0", "1")


def _by_age(part: Part) -> Part:
    return replace(part, axes=part.axes[:1], values={place[:1]: q for place, q in part.values.items()})


def _tables(file: File, export: Export) -> list[tuple[dict[str, str], list[Part]]]:
    """Return each table's keys and parts: a select part and its ultimate one, or parts in order of age."""
    tables: list[tuple[dict[str, str], list[Part]]] = []
    for part in export.parts:
        second = _second_axis(part)
        if (
            not part.axes
            or words(part.axes[0]) != "age"
            or part.axes[2:]
            or second not in ("", "duration", "year")
        ):
            axes = " and ".join(map(quoted, part.axes)) or "no axis"
            raise file.error(f"its rates are by {axes}, not by age, age and duration, or age and year.")
        if not part.values:
            raise file.error("one of its tables has no rates.")
        if not 0 <= part.ages[0] <= part.ages[-1] <= OLDEST:
            raise file.error(f"its ages run from {part.ages[0]} to {part.ages[-1]}, which no life does.")
        if part.scaling not in ("0", "0.0"):
            raise file.error(
                f"it has the scaling factor {quoted(part.scaling)}. Only unscaled rates are read."
            )
        keys = {"sex": sex} if (sex := sex_in(part.description) or sex_in(export.name)) else {}
        previous = tables[-1][1][-1] if tables else None
        if second == "year":
            years: dict[int, dict[tuple[int, ...], float]] = {}
            for (age, *year), q in part.values.items():
                years.setdefault(year[0] if year else 0, {})[age,] = q
            for number, values in sorted(years.items()):
                tables.append((keys | {"year": str(number)}, [replace(part, axes=["Age"], values=values)]))
        elif _is_select(part):
            if previous and _is_select(previous):
                tables[-1][1].append(part)
            else:
                tables.append((keys, [part]))
        elif previous and (_is_select(previous) or _is_abridged_sequel(previous, part)):
            tables[-1][1].append(_by_age(part))
        else:
            tables.append((keys, [_by_age(part)]))
    if not tables:
        raise file.error("it holds no table.")
    return tables


def _is_abridged_sequel(previous: Part, part: Part) -> bool:
    return 0 < part.ages[0] - previous.ages[-1] <= 10 and (np.diff(part.ages) > 1).all().item()


def soa_table(file: File, export: Export, which: Mapping[str, object]) -> LifeTable | SelectTable:
    if not re.fullmatch(_MORTALITY, words(export.content)):
        raise file.error(f"it is not a mortality table: its content type is {quoted(export.content)}.")
    if re.search(_NOT_RATES, words(export.name)):
        raise file.error(
            f"it is not a mortality table: by its name, {quoted(export.name)}, it holds factors."
        )
    tables = _tables(file, export)
    titles = [parts[0].description[:120] for _, parts in tables]
    keys, parts = tables[choose(file, [keys for keys, _ in tables], which, titles)]
    name = export.name or file.name
    notes = [f"Read from {file.name}, a table export of the Society of Actuaries."]
    if len(tables) > 1:
        name += f", {keys['year']}" if "year" in keys else f", table {which.get('table', keys.get('sex'))}"
    if parts[0].description:
        notes.append(parts[0].description.rstrip(".") + ".")
    for part in parts:
        _require_rates(file, part)
    if not _is_select(parts[0]):
        return _ultimate(file, export, parts, name, notes)
    *select, last = parts
    if _is_select(last):
        raise file.error("it has select rates, but no ultimate rates to follow them.")
    if len(select) > 1 or (np.diff(select[0].ages) > 1).any():
        raise file.error("its select rates are for groups of ages at selection, not for each age.")
    return _select(file, select[0], _ultimate(file, export, [last], name, []), name, notes)


def _require_rates(file: File, part: Part) -> None:
    for place, value in part.values.items():
        if not 0 <= value < np.inf:
            raise file.error(f"at age {place[0]} it has {value:.12g}, which is not a rate of mortality.")


def _ultimate(file: File, export: Export, parts: list[Part], name: str, notes: list[str]) -> LifeTable:
    values = dict(sorted((place[0], q) for part in parts for place, q in part.values.items()))
    ages, column = np.array(list(values)), np.array(list(values.values()))
    steps = np.diff(ages).astype(float)
    survivors = column[0] > 1 and column.size > 1 and (np.diff(column) <= 0).all()
    if (steps > 1).any():
        if not (survivors or "abridged" in words(export.name)):
            k = int(np.argmax(steps > 1))
            raise file.error(f"its ages go from {ages[k]} to {ages[k + 1]}, with no rates for those between.")
        notes = [*notes, GROUP_RULE]
    if survivors:
        lives = column[: np.count_nonzero(column) + 1]
        if (steps == 1).all():
            table = LifeTable.from_lx(lives, ages[0])
        else:
            rates = single_ages(-np.diff(lives) / lives[:-1], steps[: lives.size - 1])
            table = LifeTable.from_qx(rates, ages[0], radix=lives[0])
        return described(table, name, [*notes, "The numbers are taken as survivors l."])
    if (above := np.flatnonzero(column > 1)).size:
        raise file.error(
            f"at age {ages[above[0]]} it has {column[above[0]]:.12g}, so its numbers are not probabilities, "
            "and they do not fall with age as survivors do."
        )
    if (ends := np.flatnonzero(column == 1)).size and ((column > 0) & (column < 1))[ends[0] :].any():
        raise file.error(f"its rate is 1 at age {ages[ends[0]]}, so nobody is left, but the table goes on.")
    widths = np.append(steps, steps[-1] if steps.size and column[-1] < 1 else 1)
    table = LifeTable.from_qx(single_ages(column, widths), ages[0])
    if column[-1] == 1 and steps.size and steps[-1] > 1:
        table = replace(table, closed=True)
    return described(table, name, notes)


def _is_by_age_at_selection(rows: Mapping[int, list[float]], ultimate: LifeTable) -> bool:
    """Whether the last select rate for age x is much nearer the ultimate one at x than at its own age."""
    q = dict(zip(ultimate.ages.tolist(), ultimate.qx, strict=True))
    nearer = [
        3 * abs(row[-1] - q[x]) < abs(row[-1] - q[x + len(row) - 1])
        for x, row in rows.items()
        if x in q and x + len(row) - 1 in q
    ]
    return len(nearer) > 5 and sum(nearer) > 0.7 * len(nearer)


def _select(file: File, part: Part, ultimate: LifeTable, name: str, notes: list[str]) -> SelectTable:
    values = {(place[0], place[-1] if place[1:] else 1): q for place, q in part.values.items()}
    first, last = min(k for _, k in values), max(k for _, k in values)
    if last - first > OLDEST:
        raise file.error(f"its select period is {last - first + 1} years, which is longer than a life.")
    if "q[x-t]+t" in part.description.replace(" ", ""):  # the rows are attained ages
        values = {(x - (k - first), k): q for (x, k), q in values.items()}
    rows: dict[int, list[float]] = {}
    for x in part.ages:
        row = [values.get((x, k), np.nan) for k in range(first, last + 1)]
        # A row may stop at the age where the ultimate table does.
        row = [1.0 if np.isnan(q) and x + k >= ultimate.ages[-1] else q for k, q in enumerate(row)]
        row = [1.0 if 1 in row[:k] else q for k, q in enumerate(row)]
        if not np.isnan(row).any() and (1 in row or x + len(row) in ultimate.ages):
            rows[x] = row
    if not rows or len(rows) != max(rows) - min(rows) + 1:
        raise file.error("its select rates have gaps, or do not lead to the ages of its ultimate rates.")
    if ultimate.ages[-1] <= part.ages[-1] + 1 and _is_by_age_at_selection(rows, ultimate):
        raise file.error(
            "its ultimate rates seem to be listed by age at selection, not by attained age. "
            "Build it with SelectTable.from_qx."
        )
    if dropped := [str(x) for x in part.ages if x not in rows]:
        notes = [
            *notes,
            f"Selection at {listed(dropped, 6)} is left out, as rates for those lives are missing.",
        ]
    try:
        return SelectTable.from_qx(
            list(rows.values()),
            ultimate,
            min(rows),
            name=name,
            provenance=" ".join([*notes, ultimate.provenance]).strip(),
        )
    except InputError as error:
        raise file.error(f"its select rates are not probabilities: {error}") from None
