import numpy as np
import pytest

from actuarial_edu import calculators


@pytest.mark.parametrize("capital", [20, 7.3])
def test_exponential_claims(capital):
    view = calculators.classical_ruin(law="exponential", loading=0.25, capital=capital, method="diffusion")
    psi = 0.8 * np.exp(-0.2 * capital)
    assert view["Probability of ruin ψ(u)"] == pytest.approx(psi)
    assert view["Approximation ÷ ψ(u)"] == pytest.approx(np.exp(-0.25 * capital) / psi)
    assert view["Lundberg's bound"] == pytest.approx(psi / 0.8)


def test_a_heavy_tail_has_no_coefficient_and_says_so():
    view = calculators.classical_ruin(law="pareto", capital=0, method="cramer_lundberg")
    assert view["Probability of ruin ψ(u)"] == pytest.approx(1 / 1.1)
    assert view["Adjustment coefficient R"] == "none"
    assert "does not apply to a heavy tail" in view.note
