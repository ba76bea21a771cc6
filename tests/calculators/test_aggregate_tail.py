import pytest
from scipy import stats
from support.worked import expected

from actuarial_edu import calculators


def test_the_fires_of_the_textbook():
    view = calculators.aggregate_tail(claims=9, count="poisson", law="exponential", margin=12 / 18**0.5)
    assert view["Ruin, exact"] == expected("8.3.2", "P(S > 105000), exact")
    assert view["Ruin, shifted gamma"] == pytest.approx(stats.chi2.sf(32, 16))
    assert view["Ruin, normal"] == pytest.approx(stats.norm.sf(12 / 18**0.5))
