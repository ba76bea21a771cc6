"""The textbook's problems on the classical model, and the example of the balance paper."""

import numpy as np
import pytest
from scipy.optimize import brentq
from support.worked import expected

from actuarial_edu.risks import Constant, Exponential
from actuarial_edu.ruin import CramerLundberg


def test_problem_7_6_claim_size_from_the_adjustment_coefficient():
    def coefficient(size):
        return CramerLundberg(claims=Constant(size), intensity=5, premium_rate=50).adjustment_coefficient()

    assert brentq(lambda size: coefficient(size) - 0.85, 1, 9) == expected("7.6", "claim size k")


@pytest.mark.parametrize(("intensity", "at_one"), [(1 / 2, 0.303265), (1 / 3, 0.171139), (4 / 5, 0.654985)])
def test_the_three_cases_of_the_balance_paper(intensity, at_one):
    model = CramerLundberg(claims=Exponential(rate=1), intensity=intensity, premium_rate=1)
    np.testing.assert_allclose(model.ruin_probability([0, 1]), [intensity, at_one], atol=1e-6)
