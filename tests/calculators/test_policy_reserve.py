import numpy as np
import pytest
from pytest import approx

from actuarial_edu import calculators
from actuarial_edu.errors import InputError
from actuarial_edu.interest import Interest
from actuarial_edu.life import Basis
from actuarial_edu.mortality import tables

BASIS = Basis(tables.chernivtsi(), Interest(0.05))


def test_whole_life_reserve_is_one_less_a_ratio_of_annuities():
    view = calculators.policy_reserve(contract="whole_life")
    assert view["Net yearly premium"] == approx(100_000 * BASIS.insurance(40) / BASIS.annuity(40))
    ratio = BASIS.annuity(np.arange(40, 101)) / BASIS.annuity(40)
    assert view.charts[0].series[0].y == approx(100_000 * (1 - ratio), abs=1e-6)


def test_what_the_risk_premium_leaves_accumulates_to_the_sum_insured():
    risk, paid = calculators.policy_reserve(paying=5).charts[1].series
    assert (np.array(paid.y[:-1]) - risk.y) @ 1.05 ** np.arange(20, 0, -1) == approx(100_000)


def test_a_term_past_the_table():
    with pytest.raises(InputError, match="term of at most 10"):
        calculators.policy_reserve(age=90)
