import math
from dataclasses import replace
from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq
from scipy.stats import binom, norm
from support.life import CASES, MAKEHAM

from actuarial_edu.errors import AccuracyError, InputError, NoSolutionError
from actuarial_edu.interest import Interest
from actuarial_edu.life import Basis, Expenses, Policy
from actuarial_edu.mortality import ConstantForce, DeMoivre, LifeTable, SurvivalFunction, tables

STANDARD = Basis(tables.standard_ultimate(), Interest(0.05))
CONSTANT = Basis(ConstantForce(mu=0.04), Interest.from_force(0.06))
COSTS = Expenses(initial=3, renewal=1, claim=2, initial_share=0.4, renewal_share=0.05)
CONTRACTS = {
    "whole life": {"death_benefit": 100},
    "endowment": {"n": 4, "death_benefit": 100, "maturity_benefit": 60, "m": 4, "expenses": COSTS},
    "continuous": {"death_benefit": 100, "m": inf, "premium_years": 2.5, "expenses": COSTS},
    "mixed": {"death_benefit": [9, 0, 4], "defer": 0.5, "m": inf, "premium_m": 2, "premium_pattern": [1, 2]},
    "pension": {"annuity": 10, "defer": 2, "guaranteed": 1.5, "m": 12, "due": False},
    "flowing pension": {"annuity": [1, 5, 2], "guaranteed": 0.5, "m": inf},
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("contract", CONTRACTS)
def test_the_law_of_the_loss_has_the_mean_that_the_sums_give(case, contract):
    model, x, _, _ = CASES[case]
    for i in (0.06, 0, -0.1):
        policy = Policy(Basis(model, Interest(i)), x, **CONTRACTS[contract])
        premium = 0.9 * policy.premium()
        assert policy.loss(premium).mean() == approx(policy.reserve(0, premium), rel=1e-7)
        assert policy.reserve(0) == approx(0, abs=1e-12)


@pytest.mark.parametrize("case", ["udd 91", "balducci 90.25", "select", "last", "makeham"])
def test_a_policy_against_its_ledger(case):
    """Every payment of a quarterly endowment with expenses, written out for each quarter of death."""
    model, x, p, _ = CASES[case]
    policy = Policy(Basis(model, Interest(0.06)), x, **CONTRACTS["endowment"])

    def ledger(quarter, t):
        paid = [(0, 3), *((k, 1) for k in (1, 2, 3))]
        paid += [(k / 4, -30 / 4 * (0.6 if k < 4 else 0.95)) for k in range(16)]
        paid = [(s, amount) for s, amount in paid if t <= s <= quarter / 4]
        paid.append(((quarter + 1) / 4, 102) if quarter < 16 else (4, 62))
        return sum(amount * 1.06 ** (t - s) for s, amount in paid)

    for t in (0, 0.1, 1, 2.6, 4):
        quarters = range(int(4 * t), 17)
        chances = np.array([p(max(k / 4, t)) - (k < 16) * p((k + 1) / 4) for k in quarters]) / p(t)
        losses = np.array([ledger(k, t) for k in quarters])
        assert policy.reserve(t, premium=30) == approx(chances @ losses, rel=1e-10)
        if t == 0:
            assert policy.loss(30).atoms()[0] == approx(np.sort(losses), rel=1e-12)
            assert policy.loss(30).atoms()[1] == approx(chances[np.argsort(losses)], rel=1e-10)


def test_whole_life_under_constant_force_is_a_power_law():
    z = Policy(CONSTANT, 30, death_benefit=1, m=inf).present_value()
    points = np.array([0.9, 1e-9, 0.3, 0.01])
    assert z.cdf(points) == approx(points ** (2 / 3), rel=1e-10)
    assert z.sf(points) == approx(1 - points ** (2 / 3), rel=1e-10)
    assert z.pdf(points) == approx(2 / 3 * points ** (-1 / 3), rel=1e-9)
    assert z.ppf(points) == approx(points**1.5, rel=1e-9)
    assert (z.mean(), z.var(), z.moment(3)) == approx((0.4, 0.09, 0.04 / 0.22), rel=1e-10)
    assert z.stop_loss(0.3) == approx(0.7 - 0.6 * (1 - 0.3 ** (5 / 3)), rel=1e-9)
    assert z.support() == (0, 1)
    assert z.atoms()[0].size == 0
    assert z.expect(lambda value: 1 / value) == inf
    assert z.sample(20_000, rng=0).mean() == approx(0.4, abs=0.007)


def test_atoms_of_continuous_cover():
    deferred = Policy(CONSTANT, 30, defer=5, n=10, death_benefit=1, maturity_benefit=2, m=inf).present_value()
    values, chances = deferred.atoms()
    assert values == approx([0, 2 * math.exp(-0.9)])
    assert chances == approx([1 - math.exp(-0.2), math.exp(-0.6)])
    assert deferred.cdf(0.3) == approx(1 - math.exp(-0.2))
    assert deferred.ppf(1 - math.exp(-0.2)) == 0
    assert deferred.ppf(1 - math.exp(-0.2), upper=True) == approx(math.exp(-0.9))
    assert deferred.ppf(0.99) == approx(2 * math.exp(-0.9))


@pytest.mark.parametrize(("case", "time"), [("balducci 91", 5), ("constant_force 90.25", 5.75)])
def test_a_closed_table_has_an_atom_of_death(case, time):
    model, x, p, _ = CASES[case]
    values, chances = Policy(Basis(model, Interest(0.06)), x, death_benefit=1, m=inf).present_value().atoms()
    assert (values, chances) == (approx([1.06**-time]), approx([p(time)]))


def test_a_benefit_that_rises_and_then_is_discounted_away():
    z = Policy(CONSTANT, 30, n=80, death_benefit=lambda t: t, m=inf).present_value()
    early, late = (brentq(lambda t: t * math.exp(-0.06 * t) - 4, *ends) for ends in ((0, 16), (17, 80)))
    assert z.sf(4) == approx(math.exp(-0.04 * early) - math.exp(-0.04 * late), rel=1e-7)
    assert z.mean() == approx(4 * (1 - 9 * math.exp(-8)), rel=1e-7)
    assert z.support() == approx((0, 1 / 0.06 / math.e), rel=1e-7)
    assert z.pmf(0) == approx(math.exp(-3.2))


def test_unbounded_and_barely_bounded_values():
    count = Policy(Basis(ConstantForce(mu=0.5), Interest(0)), 30, annuity=1).present_value()
    p = math.exp(-0.5)
    assert count.support() == (1, inf)
    assert count.mgf([0.3, 0.5, 2]) == approx([(1 - p) / (math.exp(-0.3) - p), inf, inf])
    growing = Policy(Basis(ConstantForce(mu=0.5), Interest.from_force(-0.3)), 30, death_benefit=1, m=inf)
    assert (growing.present_value().mean(), growing.present_value().var()) == approx((2.5, inf))
    assert growing.present_value().mgf(1e-6) == inf
    assert Policy(Basis(MAKEHAM, Interest(0.05)), 60, annuity=1).present_value().support() == approx((1, 21))
    assert Policy(Basis(MAKEHAM, Interest(0)), 60, death_benefit=1).loss().support()[0] == -inf
    certain = Policy(Basis(MAKEHAM, Interest(0)), 60, death_benefit=7, m=inf).present_value()
    assert (certain.support(), certain.pmf(7), certain.var()) == ((7, 7), approx(1), approx(0))


def test_a_lifetime_with_a_heavy_tail():
    basis = Basis(SurvivalFunction(lambda x: (1 + x / 20) ** -3.0), Interest(0.06))
    value = Policy(basis, 30, annuity=1).present_value()
    assert (value.mean(), value.atoms()[1].sum()) == approx((basis.annuity(30), 1), rel=1e-11)


def test_premium_principles_price_a_policy():
    from actuarial_edu import premiums

    z = Policy(Basis(DeMoivre(omega=100), Interest(0)), 90, annuity=1, m=inf).present_value()  # uniform
    assert premiums.exponential(z, 0.3) == approx(math.log(math.expm1(3) / 3) / 0.3)
    assert premiums.exponential(z, 300) == approx(10 - math.log(3000) / 300)
    assert premiums.esscher(z, 0.3) == approx(10 / -math.expm1(-3) - 1 / 0.3)
    assert premiums.risk_adjusted(z, 3) == approx(7.5)
    assert premiums.percentile(z, 0.05) == approx(9.5)
    term = Policy(CONSTANT, 30, n=1, death_benefit=1, m=inf).present_value()
    assert premiums.percentile(term, 0.05) == 0
    assert premiums.maximum_loss(term) == 1
    monthly = Policy(CONSTANT, 30, annuity=1, m=12).present_value()  # atoms crowd up against a perpetuity
    assert premiums.risk_adjusted(monthly, 2) == approx(-1 / 12 / math.expm1(-0.08 / 12))


@given(x=st.integers(20, 90), n=st.integers(2, 30), i=st.floats(-0.03, 0.2))
def test_reserves_roll_forward(x, n, i):
    policy = Policy(Basis(STANDARD.model, Interest(i)), x, n=n, death_benefit=2, maturity_benefit=1)
    reserves, q = policy.reserve(np.arange(n + 1)), STANDARD.model.q(x + np.arange(n))
    assert (reserves[:-1] + policy.premium()) * (1 + i) == approx(2 * q + (1 - q) * reserves[1:], rel=1e-9)
    assert reserves[[0, -1]] == approx([0, 1])


def test_continuous_reserves_and_annuity_reserves():
    basis = Basis(MAKEHAM, Interest(0.05))
    t = np.array([0.3, 7, 41.9])
    whole_life = Policy(basis, 40, death_benefit=1, m=inf)
    assert whole_life.reserve(t) == approx(1 - basis.annuity(40 + t, m=inf) / basis.annuity(40, m=inf))
    pension = Policy(basis, 60, defer=5, annuity=1, guaranteed=10, due=False, m=2)
    assert pension.premium() == approx(
        basis.annuity(60, inf, 5, False, 2, guaranteed=10) / basis.annuity(60, 5, m=2)
    )
    assert pension.reserve(8) == approx(basis.annuity(68, due=False, m=2, guaranteed=7))
    assert pension.reserve(20.2) == approx(basis.annuity(80.2, defer=0.3, m=2))
    assert Policy(basis, 60, annuity=1, m=12).premium() == approx(basis.annuity(60, m=12))


def test_a_select_life_keeps_its_age_at_selection():
    table = CASES["select"][0]
    policy = Policy(Basis(table, Interest(0)), 90, n=2, death_benefit=1, single_premium=True)
    assert policy.reserve(1) == approx(0.03)


def test_percentile_premium_of_one_policy():
    age = -math.log(0.9) / 0.04
    assert Policy(CONSTANT, 30, death_benefit=1, m=inf).percentile_premium(0.9) == approx(
        0.06 / math.expm1(0.06 * age)
    )
    yearly = Policy(Basis(DeMoivre(omega=100), Interest(0)), 90, death_benefit=60)
    assert [yearly.percentile_premium(p) for p in (0.95, 0.9, 0.85, 0.8)] == approx([60, 30, 30, 20])
    assert Policy(STANDARD, 30, n=5, death_benefit=1).percentile_premium(0.95) == 0


def test_portfolio_percentile_premium():
    policy = Policy(STANDARD, 30, death_benefit=1)
    risk = norm.ppf(0.95) * math.sqrt(
        (STANDARD.insurance(30, moment=2) - STANDARD.insurance(30) ** 2) / 10_000
    )
    loaded = STANDARD.insurance(30) + risk
    normal = policy.percentile_premium(0.95, policies=10_000, method="normal")
    assert normal == approx(0.05 / 1.05 * loaded / (1 - loaded), rel=1e-10)
    assert 1 < policy.percentile_premium(0.95, policies=10_000) / normal < 1.001


@pytest.mark.parametrize("policies", [2, 30, 1000, 100_000])
def test_exact_portfolio_premium_against_the_binomial(policies):
    policy = Policy(Basis(LifeTable.from_qx([0.07]), Interest(0)), 0, n=1, death_benefit=1)
    truth = binom.ppf(0.99, policies, 0.07) / policies
    assert policy.percentile_premium(0.99, policies=policies) == approx(truth, abs=1e-4)


def test_exact_portfolio_premium_against_the_gamma():
    from scipy.stats import gamma

    policy = Policy(Basis(ConstantForce(mu=0.5), Interest(0)), 0, death_benefit=1, m=inf)
    assert policy.percentile_premium(0.95, policies=20) == approx(20 / gamma.ppf(0.05, 20, scale=2), rel=1e-4)


def test_a_policy_is_a_value():
    benefits = [3, 2, 1]
    policy = Policy(CONSTANT, 30, death_benefit=benefits)
    benefits[0] = 0
    assert policy == replace(policy, death_benefit=np.array([3, 2, 1]))
    assert repr(policy) == f"Policy(basis={CONSTANT!r}, x=30, death_benefit=(3.0, 2.0, 1.0))"
    assert repr(Policy(CONSTANT, 30, annuity=1).loss(2)).endswith("annuity=1.0).loss(2)")


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ({"x": 19}, "x must be"),
        ({"x": [30, 40]}, "single number"),
        ({"basis": 0.05}, "basis must be"),
        ({"death_benefit": 0}, "pays nothing"),
        ({"death_benefit": -1}, "death_benefit must be"),
        ({"death_benefit": [1, 2], "n": 3}, "each of 3 years"),
        ({"death_benefit": [1, 2], "annuity": [1, 1, 1]}, "death_benefit must have an amount for each of 3"),
        ({"death_benefit": [1, 2, 3], "annuity": [1, 1]}, "annuity must have an amount for each of 3"),
        ({"single_premium": "no"}, "single_premium must be True or False"),
        ({"death_benefit": []}, "death_benefit must be"),
        ({"n": 2.5}, "whole number of periods"),
        ({"n": 0}, "n must be above 0"),
        ({"maturity_benefit": 1}, "n must be finite"),
        ({"n": 5, "premium_years": 6}, "premium_years must be"),
        ({"premium_years": 3, "premium_pattern": [1, 2]}, "each of 3 years"),
        ({"premium_m": 0}, "premium_m must be"),
        ({"single_premium": True, "premium_years": 3}, "single_premium"),
        ({"guaranteed": 5}, "no annuity"),
        ({"annuity": 1, "n": 2, "guaranteed": 5}, "guaranteed must be"),
        ({"expenses": 10}, "expenses must be"),
    ],
)
def test_bad_terms(terms, words):
    with pytest.raises(InputError, match=words):
        Policy(**{"basis": STANDARD, "x": 40, "death_benefit": 1} | terms)


def test_bad_questions():
    policy = Policy(STANDARD, 40, n=10, death_benefit=1)
    with pytest.raises(InputError, match="at most the term of 10"):
        policy.reserve(11)
    with pytest.raises(InputError, match="t must be a time that some lives reach"):
        replace(policy, n=inf).reserve(95)
    with pytest.raises(InputError, match="premium must be"):
        policy.loss(-1)
    with pytest.raises(InputError, match="probability must be"):
        policy.percentile_premium(95)
    with pytest.raises(InputError, match="initial_share must be"):
        Expenses(initial_share=40)
    with pytest.raises(AccuracyError, match="too many outcomes"):
        replace(policy, m=10**9).present_value()
    with pytest.raises(NoSolutionError, match="bring in nothing"):
        replace(policy, expenses=Expenses(initial_share=1, renewal_share=1)).premium()
    with pytest.raises(NoSolutionError, match="more policies"):
        Policy(CONSTANT, 30, death_benefit=1, m=inf).percentile_premium(0.999, method="normal")
