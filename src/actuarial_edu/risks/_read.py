"""Claim amounts from a file."""

import re
from collections.abc import Sequence

from .._tabular import (
    FilePath,
    Row,
    Sheet,
    as_text,
    is_number,
    listed,
    numeric_rows,
    quoted,
    read_list,
    read_numbers,
    words,
)
from ._discrete import Empirical
from ._fitting import fit
from ._risk import Risk

_AMOUNT = (
    r"\b(amounts?|sizes?|loss(es)?|severity|paid|payments?|payouts?|incurred|costs?|charges"
    r"|сума|суми|розмір|величина|збит(ок|ки)|виплат[аи]|відшкодування)\b"
)
_MAYBE_AMOUNT = r"(claims?|claim value|values?|x|позов|позови)( (in )?(uah|usd|eur|gbp|грн))?"
_NOT_AMOUNT = (
    r"\b(id|no|number|count|date|year|type|status|insured|premium|ratio|дата|номер|кількість|тип)\b"
    r"|страхова сума"
)
_COUNT = r"count|frequency|number of claims|кількість( позовів| випадків| виплат)?|частота"


def read_claims(
    path: FilePath,
    family: type[Risk] | None = None,
    *,
    column: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Risk:
    r"""Return the law of the claim amounts in a CSV, text or xlsx file, with one claim in each row.

    Parameters
    ----------
    path
        The file.
    family
        A class such as :class:`Lognormal`, to :func:`fit` to the amounts. Without it the result is their
        :class:`Empirical` law.
    column
        The heading of the amounts, if it is not a usual one such as "amount", "loss" or "сума".
    sheet
        The sheet's name, if a workbook has several lists.
    decimal
        ``"."`` or ``","``, if the file leaves it unclear what 1,200 means.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "claims.csv")
    ...     _ = file.write_text("date;amount\n03.01;1 200,50\n09.01;799,50")
    ...     read_claims(file).mean()
    1000.0
    """

    def is_header(rows: Sequence[Row]) -> bool:
        found = any(
            is_number(row.at(k)) and (len(rows[0].filled) > 1 or len(row.filled) == 1)
            for k in _candidates(rows[0], column)
            for row in rows[1:]
        )
        # A title may name the amounts too, just above the headings.
        return found and (any(map(is_number, rows[1].cells)) or not _candidates(rows[1], column))

    page, start = read_list(path, is_header, sheet)
    if start is None:
        header, place, below = None, *_only_column(page, column)
    else:
        header, below = page.rows[start], page.rows[start + 1 :]
        place = _amounts(page, header, column)
    rows = numeric_rows(page, header, below, [place])
    amounts = read_numbers(page, rows, place, "the amount", decimal=decimal)
    looks_added = len(rows) > 3 and len(rows[-1].filled) == 1 and column is None
    if looks_added and amounts[-1] > amounts[:-1].max() and abs(2 * amounts[-1] - amounts.sum()) < 0.006:
        raise page.error(
            "the last amount is the sum of the others. If it is a total, delete it. If it is a claim, "
            "name the amounts' heading with column=.",
            rows[-1],
        )
    return Empirical(amounts) if family is None else fit(family, amounts)


def _candidates(row: Row, column: str | None) -> list[int]:
    headings = list(map(words, row.cells))
    if column is not None:
        return [k for k, heading in enumerate(headings) if heading and heading == words(str(column))]
    likely = [
        k
        for k, heading in enumerate(headings)
        if re.search(_AMOUNT, heading) and not re.search(_NOT_AMOUNT, heading) and len(heading.split()) < 8
    ]
    return likely or [k for k, heading in enumerate(headings) if re.fullmatch(_MAYBE_AMOUNT, heading)]


def _amounts(page: Sheet, header: Row, column: str | None) -> int:
    first, *others = _candidates(header, column)
    if others:
        choices = listed(f"column={quoted(header.at(k))}" for k in (first, *others))
        raise page.error(f"several columns may hold the amounts. Choose from {choices}.", header)
    if column is None and (counts := [cell for cell in header.cells if re.fullmatch(_COUNT, words(cell))]):
        raise page.error(
            f"the column {quoted(counts[0])} suggests that a row stands for several claims. "
            "List each claim in a row of its own or, if they are listed so, "
            f"say column={quoted(header.at(first))}.",
            header,
        )
    return first


def _only_column(page: Sheet, column: str | None) -> tuple[int, Sequence[Row]]:
    """Return the place and rows of a lone column of numbers, whatever stands above it."""
    start = next((k for k, row in enumerate(page.rows) if any(map(is_number, row.cells))), None)
    if start is None:
        raise page.error(f"no column of amounts was found. It begins {quoted(page.rows[0].text)}.")
    rows, above = page.rows[start:], page.rows[max(start - 1, 0)]
    places = {
        k for row in rows if any(map(is_number, row.cells)) for k, cell in enumerate(row.cells) if cell != ""
    }
    # "1 200" and "2 350" could be a row number and an amount.
    spaced = page.separator and all(" " in as_text(row.filled[0]) for row in rows)
    if column is not None:
        raise page.error(
            f"no column of numbers is headed {quoted(str(column))}. "
            f"The headings are {listed(map(quoted, above.filled))}."
        )
    if len(places) > 1 or spaced:
        found = f", or name one of {listed(map(quoted, above.filled))} with column=" * bool(start)
        raise page.error(
            f"it is not clear which numbers are the amounts. Head their column 'amount'{found}.", above
        )
    if start and re.match(r"[-+$€£₴]?\d\S*$", above.text):  # a mistyped first amount, not a heading
        return places.pop(), [above, *rows]
    return places.pop(), rows
