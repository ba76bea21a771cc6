import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from actuarial_edu.errors import InputError
from actuarial_edu.simulation import samplers

Z = np.random.default_rng(0).random(2000)


@pytest.mark.parametrize("mean", [0.01, 9, 744, 1000, 20_000])
def test_poisson_is_the_quantile_even_where_the_first_term_underflows(mean):
    np.testing.assert_array_equal(samplers.poisson(Z, mean=mean), stats.poisson.ppf(Z, mean))


@given(size=st.floats(0.1, 500), p=st.floats(0.05, 0.99))
def test_negative_binomial_is_the_quantile(size, p):
    drawn = samplers.negative_binomial(Z[:100], size=size, p=p)
    np.testing.assert_array_equal(drawn, stats.nbinom.ppf(Z[:100], size, p))


def test_continuous_samplers_are_quantiles():
    np.testing.assert_allclose(samplers.exponential(Z, rate=3), stats.expon.ppf(Z, scale=1 / 3))
    np.testing.assert_allclose(samplers.pareto(Z, shape=2.5, scale=7), stats.lomax.ppf(Z, 2.5, scale=7))


def test_a_border_belongs_to_the_piece_on_its_right():
    drawn = samplers.discrete([0, 0.1, 0.3, 0.999], [5, 6, 7, 8, 9], [0.1, 0.2, 0, 0.7, 0])
    assert drawn.tolist() == [5, 6, 8, 8]


def test_the_search_ends_at_the_edges():
    assert 40 <= samplers.poisson(1 - 2**-53, mean=9) <= 46
    assert samplers.poisson(0.9, mean=0) == samplers.negative_binomial(0.9, size=2, p=1) == 0
    assert samplers.poisson([], mean=2).shape == (0,)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: samplers.exponential(1, rate=1), "below 1"),
        (lambda: samplers.poisson(0.5, mean=-1), "mean"),
        (lambda: samplers.negative_binomial(0.5, size=1, p=0), "p must"),
        (lambda: samplers.discrete(0.5, [1, 2], [0.5, 0.4]), "add up to 0.9"),
        (lambda: samplers.discrete(0.5, [1, 2], [1]), "one length"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()
