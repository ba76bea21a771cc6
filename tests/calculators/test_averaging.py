import numpy as np
import pytest

from actuarial_edu import calculators


def test_the_predicted_time_has_a_closed_form():
    assert calculators.averaging()["Predicted time of ruin"] == pytest.approx(20 * np.log(2))
    assert calculators.averaging(u=12)["Predicted time of ruin"] == np.inf


def test_small_scales_stay_near_the_limit():
    coarse, fine = (calculators.averaging(scale=scale)["Mean distance from the limit"] for scale in (1, 0.01))
    assert fine < coarse / 3
