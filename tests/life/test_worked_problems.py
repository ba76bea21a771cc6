"""The worked problems of the textbook's chapter 4."""

from dataclasses import replace
from math import inf

from scipy.optimize import brentq
from support.worked import expected

from actuarial_edu.interest import Interest
from actuarial_edu.life import Basis, Policy
from actuarial_edu.mortality import ConstantForce, JointLife, LastSurvivor, LifeTable, Weibull


def table_through(survivors):
    """A table with the given survivors at some ages, and no deaths until the year before the next."""
    ages = range(min(survivors), max(survivors) + 1)
    return LifeTable.from_lx([survivors[max(a for a in survivors if a <= age)] for age in ages], ages[0])


def test_4_1_deferring_cover_to_meet_a_budget():
    policy = Policy(Basis(ConstantForce(mu=0.04), Interest.from_force(0.06)), 30, death_benefit=1000, m=inf)
    value = policy.present_value()
    deviations = (449.35 - value.mean()) / value.std()

    def excess(defer):
        later = replace(policy, defer=defer).present_value()
        return later.mean() + deviations * later.std() - 400

    assert brentq(excess, 0, 5) == expected("4.1", "deferral m")


def test_4_2_ruin_with_one_policy():
    basis = Basis(table_through({30: 96307, 45: 92181, 65: 78160}), Interest(0))
    natural, accident = (Policy(basis, 30, death_benefit=b, m=inf).loss(2).sf(10) for b in (40, 80))
    assert 0.9 * natural + 0.1 * accident == expected("4.2", "ruin probability")


def test_4_3_rising_benefit():
    basis = Basis(LifeTable.from_qx([0.02, 0.04, 0.06]), Interest(0.06))
    assert basis.varying_insurance(0, [300_000, 350_000, 400_000]) == expected(
        "4.3", "actuarial present value"
    )


def test_4_4_smokers_and_others():
    smoker, other = (
        Basis(Weibull(k=2 / scale**2, n=1), Interest(0.05)).insurance(0, 2) for scale in (1.5, 2)
    )
    assert 100_000 * (smoker + 2 * other) / 3 == expected("4.4", "single premium")


def test_4_6_stepped_benefit_and_premium():
    """The problem gives four values of its basis, and no table."""
    first_years = (1 - 0.32307) / Interest(0.06).d
    premium = (5 * 0.1024835 - 4 * 0.02933) / (5 * 14.835 - 4 * first_years)
    assert premium == expected("4.6", "first-period premium")


def test_4_7_two_premiums_half_refunded():
    lives = [39143.64, 36000.37, 32845.41, 29704.95]
    basis = Basis(LifeTable.from_lx(lives, 80), Interest(0.06))
    kept = basis.varying_annuity(80, [1, 0, 1]) - basis.varying_insurance(80, [0.5, 0, 0.5])
    assert 665.7528 / kept == expected("4.7", "premium")


def test_4_8_variance_of_profit():
    policy = Policy(Basis(ConstantForce(mu=0.02), Interest.from_force(0.07)), 40, death_benefit=1, m=inf)
    assert policy.loss(1.5 * policy.premium()).var() == expected("4.8", "variance of profit")


def test_4_9_probability_of_no_loss():
    basis = Basis(table_through({30: 96307, 53: 90000, 54: 87621, 55: 80000}), Interest(0.05))
    assert Policy(basis, 30, death_benefit=1000).loss(20).cdf(0) == expected("4.9", "probability of no loss")


def test_4_10_two_lives():
    law, rate = ConstantForce(mu=0.07), Interest.from_force(0.05)
    cover = Basis(LastSurvivor(law, law), rate).insurance(40, m=inf)
    assert cover / Basis(JointLife(law, law), rate).annuity(40, m=inf) == expected("4.10", "premium rate")
