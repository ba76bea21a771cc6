import math
from dataclasses import FrozenInstanceError, astuple, replace

import numpy as np
import pytest
from scipy.integrate import quad

from actuarial_edu.errors import InputError, NoSolutionError
from actuarial_edu.mortality import (
    ConstantForce,
    DeMoivre,
    Gompertz,
    LifeTable,
    Makeham,
    SelectTable,
    Weibull,
    fit_law,
    tables,
)

RULES = ["udd", "constant_force", "balducci"]
CHERNIVTSI = tables.chernivtsi()


@pytest.mark.parametrize(
    ("rule", "straight"), [("udd", lambda l: l), ("constant_force", np.log), ("balducci", lambda l: 1 / l)]
)
def test_each_rule_draws_its_straight_line(rule, straight):
    table, ages = tables.chernivtsi(rule), np.linspace(0, 100, 777)
    np.testing.assert_allclose(straight(table.l(ages)), np.interp(ages, table.ages, straight(table.lx)))


def test_a_fractional_start_age():
    assert LifeTable.from_qx([0.1]).p(0.2, 0.3) == pytest.approx(0.95 / 0.98)


@pytest.mark.parametrize("rule", RULES)
def test_temporary_expectation_between_birthdays(rule):
    table = tables.chernivtsi(rule)
    area, _ = quad(lambda t: table.p(96.25, t), 0, 2.5, points=[0.75, 1.75])
    assert table.expectation(96.25, 2.5) == pytest.approx(area, rel=1e-11)


def test_the_last_year_is_kept():
    assert CHERNIVTSI.closed
    assert "closed with q = 1 at 100" in repr(CHERNIVTSI)
    assert (CHERNIVTSI.q(100), CHERNIVTSI.p(100, 0.5), CHERNIVTSI.expectation(100)) == (1, 0.5, 0.5)
    ended = LifeTable.from_lx([100, 50, 0, 0])
    assert (ended.closed, ended.limiting_age) == (False, 2)
    assert LifeTable.from_qx([0.5, 1, 0.3]).qx.tolist() == [0.5, 1]


@pytest.mark.parametrize("rule", RULES[1:])
def test_rounding_does_not_carry_a_life_past_its_last_birthday(rule):
    table, ages = tables.chernivtsi(rule), np.arange(1, 1000) * 0.1
    np.testing.assert_allclose(table.p(ages, (1000 - np.arange(1, 1000)) * 0.1), 265 / table.l(ages))
    assert (table.p(100, 1e-9), table.force(100), table.expectation(100)) == (0, math.inf, 0)


def test_the_shipped_tables():
    assert CHERNIVTSI.dx[[0, 40, 44, 68]].tolist() == [1181, 407, 500, 2046]
    assert CHERNIVTSI.expectation(0) == pytest.approx(70.52, abs=0.005)  # As published.
    ages = np.arange(20, 131)
    hazard = 0.00022 * (ages - 20) + 2.7e-6 * (1.124**ages - 1.124**20) / math.log(1.124)
    np.testing.assert_allclose(tables.standard_ultimate().lx, 1e5 * np.exp(-hazard), rtol=1e-10)


def test_tables_share_nothing_and_cannot_change():
    lives = np.array([100.0, 50])
    first = LifeTable.from_lx(lives)
    lives[1] = 10
    second = LifeTable.from_lx(lives)
    assert (first.p(0), second.p(0)) == (0.5, 0.1)
    with pytest.raises(ValueError, match="read-only"):
        first.lx[0] = 1
    with pytest.raises(FrozenInstanceError):
        first.start = 3


def test_the_select_period_is_honoured():
    table = SelectTable.from_qx([[0.1], [0.15]], LifeTable.from_qx([0.2, 0.2], start=1))
    assert table.p([0, 1], 2) == pytest.approx([0.72, 0.68])


def test_select_survivors_join_the_ultimate_column():
    rows = [[1000, 990, 970], [985, 972, 950]]
    table = SelectTable.from_lx(rows, start=50)
    assert table.selected_at(50).lx == pytest.approx([*rows[0], 950])
    assert table.selected_at(51).lx == pytest.approx(rows[1])
    assert table.selected_at(51).closed


def test_a_select_row_may_end_life():
    table = SelectTable.from_qx([[0.1, 0.2], [0.5, 1]], LifeTable.from_qx([1], start=2))
    assert table.expectation([0, 1], curtate=True) == pytest.approx([1.62, 0.5])


def test_names_stay_text_in_a_notebook():
    text = {"name": "<b>mine</b>", "provenance": "<i>R&D</i>"}
    for table in LifeTable.from_lx([2, 1], **text), SelectTable.from_lx([[4, 2]], **text):
        html = table._repr_html_()
        assert "&lt;b&gt;mine&lt;/b&gt;" in html
        assert "&lt;i&gt;R&amp;D&lt;/i&gt;" in html
        assert ">0.500000</td>" in html


@pytest.mark.parametrize(
    "law",
    [
        DeMoivre(omega=104.5),
        ConstantForce(mu=0.03),
        Gompertz(b=3e-5, c=1.1),
        Makeham(a=0.00022, b=2.7e-6, c=1.124),
        Weibull(k=2e-9, n=3.9),
    ],
)
@pytest.mark.parametrize("ages", [(), (40, 70)])
def test_a_fit_recovers_the_law_of_the_table(law, ages):
    fitted = fit_law(type(law), LifeTable.from_model(law, end=100), *ages)
    assert astuple(fitted) == pytest.approx(astuple(law), rel=1e-7, abs=0)


@pytest.mark.parametrize("law", [DeMoivre, ConstantForce, Gompertz, Makeham, Weibull])
@pytest.mark.parametrize(("start", "end"), [(0, 100), (20, 60), (30, 90), (70, 100)])
def test_no_neighbour_of_a_fit_is_likelier(law, start, end):
    def likelihood(model):
        x = np.arange(start, end)
        return CHERNIVTSI.dx[x] @ np.log(model.q(x)) + CHERNIVTSI.lx[x + 1] @ np.log(model.p(x))

    best = fit_law(law, CHERNIVTSI, start, end)
    for name, value in vars(best).items():
        for nearby in (value * 0.9999, value * 1.0001) if value else (1e-6,):
            assert likelihood(replace(best, **{name: nearby})) < likelihood(best)


@pytest.mark.parametrize("law", [Gompertz, Makeham, Weibull])
def test_childhood_fits_no_law_of_ageing(law):
    with pytest.raises(NoSolutionError, match="does not rise"):
        fit_law(law, CHERNIVTSI, 0, 10)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: LifeTable.from_lx([100, 90, 95], start=30), "from 90 at age 31 to 95 at age 32"),
        (lambda: LifeTable.from_lx([0, 0]), "some lives"),
        (lambda: LifeTable.from_lx([]), "one number for each age"),
        (lambda: LifeTable.from_lx([1, math.nan]), r"lx\[1\] is nan"),
        (lambda: LifeTable.from_qx([0.1, 1.2]), r"qx\[1\] is 1.2"),
        (lambda: LifeTable.from_qx([0.1], start=0.5), "start must"),
        (lambda: tables.chernivtsi("linear"), "fractional must be one of"),
        (lambda: CHERNIVTSI.p(101), "below 101, but it is 101"),
        (lambda: tables.chernivtsi("balducci").p(100.5), "at most 100"),
        (lambda: tables.standard_ultimate().q(19), "at least 20"),
        (lambda: tables.standard_ultimate().l(19), "20 or more"),
        (lambda: SelectTable.from_lx([[3, 2], [2, 1]]).p(0.5), "whole age at selection"),
        (lambda: SelectTable.from_lx([[3, 4]]), "cannot rise along a row"),
        (lambda: SelectTable.from_qx([0.1], CHERNIVTSI), "a row for each age"),
        (lambda: SelectTable.from_qx([[0.1]], CHERNIVTSI, start=100), "from age 101"),
        (lambda: fit_law(LifeTable, CHERNIVTSI), "law must be one of"),
        (lambda: fit_law(Makeham, CHERNIVTSI, 50, 52), "3 years apart"),
        (lambda: fit_law(Gompertz, CHERNIVTSI, 50, 101), "at most 100"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize("change", [{"lx": [100, 150]}, {"qx": [0.1, 1]}, {"qx": [0.5]}, {"start": -1}])
def test_a_table_cannot_be_made_inconsistent(change):
    with pytest.raises(InputError):
        replace(LifeTable.from_lx([100, 50]), **change)


def test_a_table_from_a_model_starts_where_the_model_does():
    source = tables.standard_ultimate()
    assert LifeTable.from_model(source).lx == pytest.approx(source.lx, rel=1e-9)
    with pytest.raises(InputError, match="start must be a whole number, 20 or more"):
        LifeTable.from_model(source, start=0)


def test_a_table_may_run_until_its_survivors_underflow():
    assert LifeTable.from_model(ConstantForce(mu=10)).p(3) == pytest.approx(math.exp(-10))
