import math

import pytest
from scipy.integrate import quad
from support.worked import expected

from actuarial_edu.mortality import (
    ConstantForce,
    DeMoivre,
    ForceFunction,
    Gompertz,
    LifeTable,
    SelectTable,
    SurvivalFunction,
    fit_law,
)


def test_deaths_in_a_group():
    share = LifeTable.from_lx([1, 0.915, 0.682]).q(0, defer=1)
    assert 1000 * share == expected("2.1", "mean deaths")
    assert 1000 * share * (1 - share) == expected("2.1", "variance of deaths")


def test_square_root_survival():
    model = SurvivalFunction(lambda x: math.sqrt(1 - x / 110), omega=110)
    assert model.q(50) == expected("2.2", "q_50")
    assert model.expectation(50) == expected("2.2", "complete expectation at 50")


def test_a_dangerous_year():
    risky = ForceFunction(lambda x: 0.1 if x < 26 else 1 / (100 - x), start=25, omega=100, breaks=[26])
    fall = DeMoivre(omega=100).expectation(25, 11) - risky.expectation(25, 11)
    assert fall == expected("2.3", "fall in the 11-year expectation")


def test_temporary_expectation():
    table = LifeTable.from_lx([96307, 96117, 95918, 95709, 95490, 95260], start=30)
    assert table.expectation(30, 5) == expected("2.4", "5-year expectation at 30")


def test_power_survival():
    model = SurvivalFunction(lambda t: 1 - (t / 100) ** 1.5, omega=100)
    assert model.expectation(0) == expected("2.5", "complete expectation")


def test_survival_from_expectations():
    table = LifeTable.from_qx([1 - 10.5 / 11, 1 - 10 / 10.5] + [0] * 9 + [0.5], start=75)
    assert table.expectation([75, 76, 77], curtate=True) == pytest.approx([10.5, 10, 9.5])
    assert table.p(75, 2) == expected("2.6", "2_p_75")


def test_extra_force_for_a_year():
    risky = ForceFunction(lambda t: 0.05 + (0.03 - 0.01 * t) * (t < 1), breaks=[1])
    ratio = risky.expectation(0, curtate=True) / ConstantForce(mu=0.05).expectation(0, curtate=True)
    assert ratio == expected("2.7", "ratio of curtate expectations")


def test_gompertz_through_three_points():
    # With five years as the unit of time, ages 20, 25 and 30 are 4, 5 and 6, and the fit is exact.
    law = fit_law(Gompertz, LifeTable.from_lx([97741, 97110, 96477], start=4))
    assert math.log(law.c) / 5 == expected("2.8", "Gompertz alpha")
    assert law.b / 5 == expected("2.8", "Gompertz B")


def test_half_ages():
    table = LifeTable.from_lx([1000, 600, 360, 216], start=95)
    assert table.l([95.5, 96.5, 97.5]) == pytest.approx([800, 480, 288])
    assert table.with_fractional("constant_force").l(97.5) == expected("2.9", "l_97.5 under constant force")


def test_select_probabilities():
    table = SelectTable.from_qx([[0.00139, 0.00191, 0.00231]], LifeTable.from_qx([0.00254], 35), start=32)
    assert table.selected_at(32).q(33, 2) == expected("2.10", "2_q_[32]+1")


def test_select_survivors():
    table = SelectTable.from_lx([[80625, 79954, 78839], [79137, 78402, 77252], [77575, 76770, 75578]], 60)
    assert table.selected_at(60).q(60.6, 0.9) == expected("2.11", "0.9_q_[60]+0.6")


def test_who_dies_first():
    chance, _ = quad(lambda t: DeMoivre(omega=100).density(40, t) * ConstantForce(mu=0.02).p(0, t), 0, 10)
    assert chance == expected("2.12", "P(x dies within n years and before y) at omega-x=60 mu=0.02 n=10")
