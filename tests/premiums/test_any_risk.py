"""Every principle prices a compound sum and a life policy, as it does one claim."""

import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import gammaincc, gammaln

from actuarial_edu import premiums
from actuarial_edu.aggregate import Compound, Portfolio
from actuarial_edu.interest import Interest
from actuarial_edu.life import Basis, Policy
from actuarial_edu.mortality import ConstantForce, DeMoivre
from actuarial_edu.risks import (
    Binomial,
    Constant,
    Discrete,
    Exponential,
    Hyperexponential,
    Pareto,
    Poisson,
    Uniform,
)

PRINCIPLES = {
    "net": premiums.net,
    "expected_value": lambda X: premiums.expected_value(X, 0.2),
    "variance": lambda X: premiums.variance(X, 0.2),
    "standard_deviation": lambda X: premiums.standard_deviation(X, 0.2),
    "maximum_loss": premiums.maximum_loss,
    "exponential": lambda X: premiums.exponential(X, 0.3),
    "esscher": lambda X: premiums.esscher(X, 0.3),
    "percentile": lambda X: premiums.percentile(X, 0.15),
    "risk_adjusted": lambda X: premiums.risk_adjusted(X, 3),
    "wang": lambda X: premiums.wang(X, lambda s: math.sin(math.pi * s / 2)),
    "mean_value": lambda X: premiums.mean_value(X, lambda x: (x + 30) ** 3),
    "swiss": lambda X: premiums.swiss(X, lambda x: math.cosh(x / 10 + 5), 0.5),
    "insurer_utility": lambda X: premiums.insurer_utility(X, math.log, 50),
    "customer_utility": lambda X: premiums.customer_utility(X, premiums.PowerUtility(exponent=0.5), 50),
}


def same_laws():
    # With equal forces of mortality and interest, the discount factor at death is uniform.
    basis = Basis(ConstantForce(mu=0.05), Interest.from_force(0.05))
    whole_life = Policy(basis, 40, death_benefit=10, m=math.inf)
    term = Policy(Basis(DeMoivre(omega=100), Interest(0.25)), 90, n=2, death_benefit=10)
    return {
        "whole life": (whole_life.present_value(), Uniform(low=0, high=10)),
        "loss": (term.loss(1), Discrete([7, 6.4 - 1.8, -1.8], [0.1, 0.1, 0.8])),
        "portfolio": (Portfolio([(12, Constant(2).with_probability(0.1))]), 2 * Binomial(n=12, p=0.1)),
    }


@pytest.mark.parametrize("law", ["whole life", "loss", "portfolio"])
@pytest.mark.parametrize("name", PRINCIPLES)
def test_the_premium_depends_on_the_law_alone(name, law):
    built, plain = same_laws()[law]
    assert PRINCIPLES[name](built) == pytest.approx(PRINCIPLES[name](plain), rel=1e-7)


def test_a_compound_poisson_sum_of_exponential_claims():
    total, n = Compound(Poisson(mean=9), Exponential(rate=1)), np.arange(1, 300)
    counts = np.exp(n * math.log(9) - 9 - gammaln(n + 1))

    def sf(x):
        return counts @ gammaincc(n, x)

    assert premiums.esscher(total, 0.1) == pytest.approx(9 / 0.81)
    assert sf(premiums.percentile(total, 0.01)) == pytest.approx(0.01)
    assert premiums.risk_adjusted(total, 5) == pytest.approx(quad(lambda x: sf(x) ** 0.2, 0, 300)[0])
    assert premiums.swiss(total, lambda x: math.exp(x / 10), 0.5) == pytest.approx(10)
    assert premiums.insurer_utility(total, premiums.QuadraticUtility(satiation=50)) == pytest.approx(
        59 - math.sqrt(2500 - 18)
    )


@pytest.mark.parametrize(("rho", "error"), [(2, 1e-8), (5, 1e-5), (50, 1e-3)])
def test_a_strong_distortion_of_an_estimated_tail(rho, error):
    disguised = Hyperexponential(weights=[0.5, 0.5], rates=[1, 1 + 1e-12])
    estimated, exact = (
        premiums.risk_adjusted(Compound(Poisson(mean=9), claim), rho)
        for claim in (disguised, Exponential(rate=1))
    )
    assert estimated == pytest.approx(exact, rel=error)


def test_a_compound_sum_diverges_where_its_claims_do():
    total = Compound(Poisson(mean=3), Pareto(shape=3, scale=2))
    assert premiums.exponential(total, 1e-6) == premiums.risk_adjusted(total, 4) == math.inf
    assert premiums.mean_value(total, lambda x: x**4) == math.inf
    assert premiums.mean_value(total, lambda x: x**2) == pytest.approx(math.sqrt(12 + 9))
