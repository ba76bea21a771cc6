import pytest
from support.worked import expected

from actuarial_edu import calculators


def test_the_first_view_is_the_textbooks_example():
    view = calculators.monte_carlo()
    assert view["Exact value"] == expected("8.3.2", "P(S > 105000), exact")
    assert view["Estimate"] == pytest.approx(view["Exact value"], rel=0.35)


def test_only_tilting_sees_a_rare_event():
    assert calculators.monte_carlo(reserve=300_000)["Estimate"] == 0
    view = calculators.monte_carlo(reserve=300_000, method="tilting")
    assert view["Estimate"] == pytest.approx(view["Exact value"], rel=0.15, abs=0)
