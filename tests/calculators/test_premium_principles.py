import math

import pytest
from support.worked import rows

from actuarial_edu import calculators
from actuarial_edu.errors import InputError

CLAIM = {"C": "amount", "mu": "rate", "mu1": "first_rate", "mu2": "second_rate", "d1": "low", "d2": "high"}
PARAMETER = {
    "expected_value": "theta",
    "variance": "weight",
    "standard_deviation": "weight",
    "exponential": "alpha",
    "esscher": "alpha",
    "risk_adjusted": "rho",
    "percentile": "epsilon",
}


@pytest.mark.parametrize("row", [row for row in rows("premiums.csv") if row["principle"] in PARAMETER][::29])
def test_the_thesis_tables_as_corrected(row):
    pairs = (pair.split("=") for pair in row["claim_parameters"].replace("lambda", "lam").split())
    settings = {CLAIM.get(name, name): float(value) for name, value in pairs}
    settings[PARAMETER[row["principle"]]] = float(row["parameter"])
    view = calculators.premium_principles(
        p=float(row["p"]), law=row["claim"], principle=row["principle"], **settings
    )
    assert view["Premium"] == pytest.approx(float(row["premium"]))


def test_quadratic_utility():
    policy = {"p": 0.2, "law": "constant", "amount": 20, "satiation": 17}
    assert calculators.premium_principles(principle="insurer", **policy)["Premium"] == pytest.approx(6)
    customer = calculators.premium_principles(principle="customer", **policy)
    assert customer["Premium"] == pytest.approx(math.hypot(21, 8) - 17)


def test_a_principle_with_no_premium_is_named_and_the_rest_are_shown():
    view = calculators.premium_principles(law="constant", amount=1000, principle="variance")
    assert "No premium can be given for: Insurer's utility" in view.note


def test_crossed_ends_are_explained():
    with pytest.raises(InputError, match="least claim, 9"):
        calculators.premium_principles(law="uniform", low=9, high=5)
