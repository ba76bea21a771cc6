import pytest

from actuarial_edu import calculators
from actuarial_edu.mortality import Makeham


def test_makeham_recovers_the_standard_ultimate_law():
    view = calculators.mortality_laws(table="standard_ultimate", law="makeham", age=60)
    assert view["Expected years left, by the law"] == pytest.approx(
        Makeham(a=0.00022, b=2.7e-6, c=1.124).expectation(60)
    )
    assert "A = 0.00022, B = 2.7e-06, c = 1.124" in view.note


def test_de_moivre_matches_the_deaths_between_the_chosen_ages():
    view = calculators.mortality_laws(law="de_moivre", start=60, end=70, age=60)
    assert view["Chance of 10 more years, by the law"] == pytest.approx(60206 / 77767)
    assert view["Chance of 10 more years, by the table"] == pytest.approx(60206 / 77767)
