"""Reference values, computed from the definitions with mpmath at 30 digits."""

import csv
from pathlib import Path

import pytest

DATA = Path(__file__).parents[1] / "data"


def rows(name):
    with open(DATA / name, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def expected(problem, quantity, rel=1e-8):
    """The recomputed answer to one of the textbook's worked problems, to compare with ``==``."""
    (row,) = (r for r in rows("worked_problems.csv") if (r["problem"], r["quantity"]) == (problem, quantity))
    return pytest.approx(float(row["recomputed"]), rel=rel)
