import math

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from actuarial_edu.errors import InputError
from actuarial_edu.interest import Interest, VaryingInterest

RATES = [-0.4, -1e-9, 0, 1e-13, 1e-5, 0.0099, 0.05, 3]


def close(value, rel=1e-12):
    return pytest.approx(float(value), rel=rel, abs=0)


@pytest.mark.parametrize("i", RATES)
@pytest.mark.parametrize("m", [0.5, 1, 12, math.inf])
def test_conversions_come_back(i, m):
    rate = Interest(i)
    assert Interest.from_nominal(rate.nominal(m), m).i == close(i)
    assert Interest.from_discount(rate.nominal_discount(m), m).i == close(i)
    assert rate.nominal_discount(m) <= rate.force <= rate.nominal(m)


def test_nominal_rates_at_five_percent():
    assert Interest(0.05).nominal(12) == close(12 * (1.05 ** (1 / 12) - 1))
    assert Interest(0.05).nominal_discount(4) == close(4 * (1 - 1.05**-0.25))


@pytest.mark.parametrize("i", RATES)
@pytest.mark.parametrize("due", [True, False])
@pytest.mark.parametrize(("m", "steps"), [(1, 1), (4, 1), (12, 4), (12, 12)])
def test_annuities_are_the_sums_of_their_payments(i, due, m, steps):
    rate, n, defer = Interest(i), 10, 2.5
    k = np.arange(n * m)
    worth = (1 + i) ** -(defer + (k + (not due)) / m) / m
    rising = (k // (m // steps) + 1) / steps
    assert rate.annuity(n, due, m, defer) == close(worth.sum())
    assert rate.accumulated_annuity(n, due, m) == close(worth.sum() * (1 + i) ** (n + defer))
    assert rate.increasing_annuity(n, due, m, defer, steps) == close(worth @ rising)
    assert rate.decreasing_annuity(n, due, m, defer, steps) == close(worth @ rising[::-1])
    assert rate.geometric_annuity(n, 0.05, due, m, defer) == close(worth @ 1.05 ** (k // m))


@pytest.mark.parametrize("i", RATES)
def test_continuous_annuities_are_integrals(i):
    rate, inf = Interest(i), math.inf
    for ours, payment in [
        (rate.annuity(2.5, m=inf), lambda t: 1),
        (rate.increasing_annuity(2.5, m=inf, steps=inf), lambda t: t),
        (rate.decreasing_annuity(2.5, m=inf, steps=inf), lambda t: 2.5 - t),
    ]:
        assert ours == close(mp.quad(lambda t, payment=payment: payment(t) * (1 + mp.mpf(i)) ** -t, [0, 2.5]))


def test_perpetuities():
    rate, inf = Interest(0.05), math.inf
    assert rate.annuity(inf, due=False) == close(20)
    assert rate.increasing_annuity(inf) == close(21**2)
    assert rate.geometric_annuity(inf, 0.03, due=False) == close(50)
    assert rate.geometric_annuity(inf, 0.05) == rate.accumulated_annuity(inf) == inf
    for i in (0, -0.01):
        assert Interest(i).annuity(inf) == Interest(i).increasing_annuity(inf) == inf
    assert Interest(-0.5).annuity(5000) == inf
    assert Interest(-0.5).annuity(0, defer=5000) == 0


def test_arrays_broadcast_and_scalars_are_floats():
    rate = Interest(0.05)
    assert rate.annuity([[1], [math.inf]], defer=[0, 1, 2]).shape == (2, 3)
    assert type(rate.increasing_annuity(3)) is type(rate.discount(1)) is float


@settings(max_examples=60)
@given(st.floats(-0.5, 1), st.integers(0, 40), st.integers(0, 40), st.sampled_from([1, 2, 12, math.inf]))
def test_an_annuity_splits_at_any_date(i, n, wait, m):
    rate = Interest(i)
    assert rate.annuity(wait, m=m) + rate.annuity(n, m=m, defer=wait) == close(rate.annuity(wait + n, m=m))


@pytest.mark.parametrize("m", [1, 4, math.inf])
@pytest.mark.parametrize("due", [True, False])
def test_a_varying_rate_that_does_not_vary(m, due):
    expected = Interest(0.05).annuity([0, 3, 7], due, m, [[0], [1.5]])
    for rate in VaryingInterest.from_yearly([0.05] * 9), VaryingInterest.from_force(lambda t: math.log(1.05)):
        np.testing.assert_allclose(rate.annuity([0, 3, 7], due, m, [[0], [1.5]]), expected, rtol=1e-12)


@pytest.mark.parametrize("jump", [0.001, 2.4999, 2.5, math.pi, 4.9999])
def test_an_undeclared_jump_in_the_force_is_found(jump):
    rate = VaryingInterest.from_force(lambda t: 0.1 if t < jump else -0.02)
    assert rate.accumulate(5) == close(math.exp(0.1 * jump - 0.02 * (5 - jump)), 1e-11)


def test_a_short_spell_of_interest_can_be_declared():
    rate = VaryingInterest.from_force(lambda t: 100.0 * (0.301 < t < 0.302), breaks=[0.301, 0.302])
    assert rate.accumulate(1) == close(math.exp(0.1))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Interest(-1), "i must be .* above -1"),
        (lambda: Interest(math.nan), "i must be"),
        (lambda: Interest("5%"), "i must be"),
        (lambda: Interest([0.1, 0.2]), "single number"),
        (lambda: Interest.from_force(1000), "delta must"),
        (lambda: Interest.from_nominal(-4, m=4), "rate must"),
        (lambda: Interest.from_discount(1), "rate must be below"),
        (lambda: Interest(0.1).annuity(-1), "n must"),
        (lambda: Interest(0.1).annuity(2.5), "whole number of periods"),
        (lambda: Interest(0.1).annuity(2, m=0), "m must"),
        (lambda: Interest(0.1).decreasing_annuity(math.inf), "n must"),
        (lambda: Interest(0.1).increasing_annuity(2, m=4, steps=3), "steps must divide"),
        (lambda: VaryingInterest.from_yearly([0.1, -1]), r"rates\[1\]"),
        (lambda: VaryingInterest.from_yearly([0.1]).discount(2), "rates end at time 1"),
        (lambda: VaryingInterest.from_yearly([0.1]).annuity(2, m=math.inf), "rates end at time 1"),
        (lambda: VaryingInterest.from_force(0.05), "must be a function"),
        (lambda: VaryingInterest.from_force(lambda t: np.sqrt(1 - t)).discount(2), "must be finite"),
        (lambda: VaryingInterest.from_force(np.sin).discount(1e12), "Shorten"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


@pytest.mark.parametrize("due", [12, "no", None, [True, False]])
@pytest.mark.parametrize(
    "annuity",
    [
        Interest(0.05).annuity,
        Interest(0.05).accumulated_annuity,
        Interest(0.05).increasing_annuity,
        Interest(0.05).decreasing_annuity,
        lambda n, due: Interest(0.05).geometric_annuity(n, 0.02, due),
        VaryingInterest.from_yearly([0.05] * 10).annuity,
    ],
)
def test_a_frequency_in_the_place_of_due_is_refused(annuity, due):
    with pytest.raises(InputError, match="due must be True or False"):
        annuity(10, due)


@pytest.mark.parametrize(
    "rate", [VaryingInterest.from_force(lambda t: 0.5), VaryingInterest.from_yearly([math.expm1(0.5)] * 111)]
)
def test_a_long_deferred_stream_keeps_its_digits(rate):
    n, defer = np.array([10, 0, 2.5, 10]), np.array([100.5, 3, 100.5, 0])
    exact = np.exp(-defer / 2) * -np.expm1(-n / 2) * 2
    assert rate.annuity(n, m=math.inf, defer=defer) == pytest.approx(exact, rel=1e-11, abs=0)
