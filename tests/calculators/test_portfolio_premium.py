import pytest
from scipy import stats

from actuarial_edu import calculators


@pytest.mark.parametrize(("size", "safety"), [(1000, 0.95), (777, 0.975)])
def test_fixed_sums_give_a_binomial_fund(size, safety):
    view = calculators.portfolio_premium(size=size, probability=0.01, law="fixed", safety=safety)
    deaths = stats.binom(size, 0.01)
    normal = deaths.mean() + stats.norm.ppf(safety) * deaths.std()
    assert view["Premium, exact"] == pytest.approx(10_000 * deaths.ppf(safety) / size)
    assert view["Premium, normal approximation"] == pytest.approx(10_000 * normal / size)
    assert view["True ruin probability at the normal premium"] == pytest.approx(deaths.sf(normal))
