import math
from math import inf

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import quad
from support.life import CASES, MAKEHAM

from actuarial_edu.errors import AccuracyError, InputError, NoSolutionError
from actuarial_edu.interest import Interest
from actuarial_edu.life import Basis
from actuarial_edu.mortality import (
    ConstantForce,
    DeMoivre,
    ForceFunction,
    LastSurvivor,
    LifeTable,
    SurvivalFunction,
    tables,
)

CHERNIVTSI = Basis(tables.chernivtsi(), Interest(0.05))
STANDARD = Basis(tables.standard_ultimate(), Interest(0.05))


def constant(mu, delta):
    return Basis(ConstantForce(mu=mu), Interest.from_force(delta))


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("i", [0.06, 0, -0.1])
@pytest.mark.parametrize(("n", "defer", "m"), [(inf, 0, 1), (3, 1.5, 1), (inf, 0.3, 12), (2.5, 0, 4)])
def test_sums_match_their_definitions(case, i, n, defer, m):
    model, x, p, end = CASES[case]
    basis, v = Basis(model, Interest(i)), 1 / (1 + i)
    periods = [(k // m + 1, defer + k / m, defer + (k + 1) / m) for k in range(round(min(n, end) * m))]
    year = np.array([year for year, _, _ in periods])
    deaths = np.array([v**b * (p(a) - p(b)) for _, a, b in periods])
    assert basis.insurance(x, n, defer, m) == approx(deaths.sum(), rel=1e-11)
    assert basis.increasing_insurance(x, n, defer, m) == approx(year @ deaths, rel=1e-11)
    third = sum(v ** (3 * b) * (p(a) - p(b)) for _, a, b in periods)
    assert basis.insurance(x, n, defer, m, moment=3) == approx(third, rel=1e-11)
    for due in (True, False):
        paid = np.array([v**t * p(t) / m for t in (a if due else b for _, a, b in periods)])
        assert basis.annuity(x, n, defer, due, m) == approx(paid.sum(), rel=1e-11)
        assert basis.increasing_annuity(x, n, defer, due, m) == approx(year @ paid, rel=1e-11)
        assert basis.geometric_annuity(x, 0.03, n, defer, due, m) == approx(
            1.03 ** (year - 1) @ paid, rel=1e-11
        )
        if n == 3:
            assert basis.decreasing_annuity(x, n, defer, due, m) == approx((4 - year) @ paid, rel=1e-11)
            assert basis.decreasing_insurance(x, n, defer, m) == approx((4 - year) @ deaths, rel=1e-11)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(("i", "n", "defer"), [(0.06, inf, 0), (0, inf, 0.75), (-0.1, 3.25, 0.5)])
def test_integrals_match_quadrature(case, i, n, defer):
    model, x, p, end = CASES[case]
    basis, delta, end = Basis(model, Interest(i)), math.log1p(i), min(end, defer + n)
    edges = np.arange(defer, end + 0.1, 0.25)

    def weight(t):
        return math.exp(-delta * t) * p(t)

    def integral(f):
        return sum(quad(f, a, a + 0.25, epsabs=1e-12, epsrel=1e-10)[0] for a in edges[:-1])

    annuity, rising = integral(weight), integral(lambda t: (t - defer) * weight(t))
    assert basis.annuity(x, n, defer, m=inf) == approx(annuity, rel=1e-9)
    assert basis.increasing_annuity(x, n, defer, m=inf, steps=inf) == approx(rising, rel=1e-9)
    by_parts = weight(defer) - weight(end) - delta * annuity
    assert basis.insurance(x, n, defer, m=inf) == approx(by_parts, rel=1e-9)
    by_parts = annuity - delta * rising - (end - defer) * weight(end)
    assert basis.increasing_insurance(x, n, defer, m=inf, steps=inf) == approx(by_parts, rel=1e-9)


def test_balducci_with_q_near_one():
    p = 1e-6
    basis = Basis(LifeTable.from_lx([1, p], fractional="balducci"), Interest(0))
    assert basis.annuity(0, m=inf) == approx(-p * math.log(p) / (1 - p), rel=1e-6)


def test_a_huge_force_is_not_stepped_over():
    assert constant(1e4, 0.05).annuity(0, m=inf) == approx(1 / 10000.05, rel=1e-7)
    assert constant(1e4, 0.05).insurance(0, m=inf) == approx(1e4 / 10000.05, rel=1e-11)


@pytest.mark.parametrize(("i", "x", "n"), [(0.05, 125, 2), (-0.3, 20, 1), (3.0, 110, 5), (-0.5, 21, 3)])
def test_no_digits_are_lost_where_commutation_columns_lose_them(i, x, n):
    table = tables.standard_ultimate()
    with mpmath.workdps(50):
        l, v = [mpmath.mpf(table.l(x + k)) for k in range(n + 1)], 1 / (1 + mpmath.mpf(i))
        term = sum(v ** (k + 1) * (l[k] - l[k + 1]) for k in range(n))
        truth = float(term / sum(v**k * l[k] for k in range(n)))
    premiums = Basis(table, Interest(i)).premium([20, x, 129], [100, n, 1])
    assert premiums[1] == approx(truth, rel=1e-12)


@pytest.mark.parametrize("m", [1, 12, inf])
def test_arrays_agree_with_single_values(m):
    rng = np.random.default_rng(1)
    x = np.where(rng.random(3000) < 0.9, rng.uniform(0, 100, 3000), 40)[: 3000 if m == 1 else 200]
    n, defer = rng.choice([0, 1, 7, 30, inf], x.size), rng.choice([0, 2.5], x.size)
    for value in (CHERNIVTSI.insurance, CHERNIVTSI.annuity):
        together = value(x, n, defer, m=m)
        for k in range(0, x.size, x.size // 20):
            assert together[k] == approx(value(x[k], n[k], defer[k], m=m), rel=1e-11)


@pytest.mark.parametrize("kind", [int, float, np.uint8])
def test_long_arrays_of_whole_years(kind):
    rng = np.random.default_rng(2)
    x, n = rng.integers(20, 101, 5000).astype(kind), rng.integers(1, 250, 5000).astype(kind)
    for value in (
        CHERNIVTSI.premium,
        CHERNIVTSI.endowment,
        CHERNIVTSI.annuity,
        CHERNIVTSI.decreasing_annuity,
    ):
        assert value(x, n)[::500] == approx(
            [value(int(a), int(b)) for a, b in zip(x[::500], n[::500], strict=True)]
        )
    defer = rng.random(5000)
    assert CHERNIVTSI.annuity(x, n, defer)[7] == approx(CHERNIVTSI.annuity(x[7], n[7], defer[7]))
    x[77] = 101
    with pytest.raises(InputError, match="it is 101"):
        CHERNIVTSI.premium(x, n)


def test_shapes():
    assert type(CHERNIVTSI.annuity(40)) is float
    assert type(CHERNIVTSI.decreasing_annuity(40, 5)) is float
    assert CHERNIVTSI.premium([], 10).shape == (0,)
    grid = CHERNIVTSI.premium([[30], [40], [50]], [10, 20], "endowment")
    assert grid.shape == (3, 2)
    assert grid[2, 0] == approx(CHERNIVTSI.endowment(50, 10) / CHERNIVTSI.annuity(50, 10))


@given(
    x=st.floats(0, 99.9),
    n=st.integers(1, 60),
    i=st.floats(-0.05, 0.5),
    m=st.sampled_from([1, 2, 12, inf]),
    rule=st.sampled_from(["udd", "constant_force", "balducci"]),
)
def test_interest_in_advance_and_the_capital_at_the_end_are_worth_one(x, n, i, m, rule):
    basis = Basis(tables.chernivtsi(rule), Interest(i))
    total = basis.interest.nominal_discount(m) * basis.annuity(x, n, m=m) + basis.endowment(x, n, m)
    assert total == approx(1, abs=1e-10)


@pytest.mark.parametrize(("mu", "delta"), [(0.04, 0.06), (0.002, 0), (0.04, -0.039), (1e-6, 0.05)])
def test_long_lives(mu, delta):
    assert constant(mu, delta).annuity(0) == approx(-1 / math.expm1(-mu - delta), rel=1e-11)
    assert constant(mu, delta).insurance(0, m=inf) == approx(mu / (mu + delta), rel=1e-10)


@pytest.mark.parametrize("delta", [-0.04, -0.05])
@pytest.mark.parametrize("m", [1, inf])
def test_divergent_values_are_inf(delta, m):
    basis = constant(0.04, delta)
    assert basis.insurance(30, m=m) == inf
    assert basis.annuity(30, [10, inf], m=m) == approx(
        [Interest.from_force(0.04 + delta).annuity(10, m=m), inf]
    )
    with pytest.raises(NoSolutionError, match="infinite"):
        basis.premium(30, m=m)


def test_growth_can_diverge_and_slow_decay_is_refused():
    assert constant(0.01, 0.02).geometric_annuity(30, growth=0.04) == inf
    assert Basis(ConstantForce(mu=0.001), Interest(0.05)).geometric_annuity(30, 0.05) == approx(
        1000.5, rel=1e-6
    )
    with pytest.raises(AccuracyError, match="shorter term"):
        constant(1e-7, 0).annuity(30)
    with pytest.raises(AccuracyError, match="too many to add"):
        CHERNIVTSI.annuity(30, m=10**9)


@pytest.mark.parametrize(
    "model", [SurvivalFunction(lambda x: np.exp(-0.04 * x)), ForceFunction(lambda x: 0.04 + 0 * x)]
)
def test_a_survival_function_that_underflows_has_not_ended(model):
    assert Basis(model, Interest.from_force(0.06)).insurance(30, m=inf) == approx(0.4)
    assert Basis(model, Interest.from_force(-0.05)).annuity(30) == inf


def test_varying_amounts():
    basis = constant(0.04, 0.06)
    assert basis.varying_insurance(0, lambda t: np.exp(0.02 * t), m=inf, moment=2) == approx(0.04 / 0.12)
    assert basis.varying_annuity(0, lambda t: math.exp(0.02 * t), n=5, m=inf) == approx(
        -math.expm1(-0.4) / 0.08
    )
    late = basis.varying_insurance(0, lambda t: 1 if t > 10.003 else 0, n=20, m=inf)
    assert late == approx(0.4 * (math.exp(-1.0003) - math.exp(-2)), rel=1e-9)
    for m in (1, 12, inf):
        assert basis.varying_insurance(0, [1, 2, 3], m=m) == approx(basis.increasing_insurance(0, 3, m=m))
        assert basis.varying_annuity(0, [3, 2, 1], due=False, m=m) == approx(
            basis.decreasing_annuity(0, 3, due=False, m=m)
        )
    assert basis.varying_insurance(0, lambda t: t, m=4) == approx(basis.increasing_insurance(0, m=4, steps=4))


def test_guarantee_and_accumulation():
    basis = Basis(DeMoivre(omega=100), Interest(0))
    assert basis.annuity(96, guaranteed=[0, 2, 10]) == approx([2.5, 2.75, 10])
    assert basis.annuity(96, defer=2, guaranteed=3) == approx(1.5)
    fund = 0
    for age in range(40, 60):
        fund = (fund + 1) * 1.05 / CHERNIVTSI.model.p(age)
    assert CHERNIVTSI.accumulated_annuity(40, 20) == approx(fund)


@pytest.mark.parametrize("i", [0.05, 0, 1e-12, -0.02])
@pytest.mark.parametrize("m", [1, 12, inf])
def test_udd_formulas_are_exact_for_uniform_deaths_at_whole_ages(i, m):
    basis = Basis(tables.chernivtsi(), Interest(i))
    for n, defer in [(inf, 0), (10, 5)]:
        assert basis.insurance(60, n, defer, m, 2, method="udd") == approx(
            basis.insurance(60, n, defer, m, 2)
        )
        for due in (True, False):
            named = basis.annuity(60, n, defer, due, m, guaranteed=3, method="udd")
            assert named == approx(basis.annuity(60, n, defer, due, m, guaranteed=3), rel=1e-11)


def test_named_approximations():
    basis = Basis(MAKEHAM, Interest(0.05))
    assert basis.annuity(65, m=12, method="woolhouse") == approx(basis.annuity(65) - 11 / 24)
    assert basis.insurance(65, m=inf, method="acceleration") == approx(1.05**0.5 * basis.insurance(65))
    for n, defer in [(inf, 0), (10, 5)]:
        exact = basis.annuity(65, n, defer, m=12)
        assert basis.annuity(65, n, defer, m=12, method="woolhouse3") == approx(exact, rel=1e-6)
        assert basis.annuity(65, n, defer, m=12, method="woolhouse") != approx(exact, rel=1e-5)


def test_premium_kinds():
    term, pure, both = (
        STANDARD.premium(40, 20, kind) for kind in ("insurance", "pure_endowment", "endowment")
    )
    assert term + pure == approx(both)
    assert STANDARD.premium(40, premium_years=1) == approx(STANDARD.insurance(40))
    assert constant(0.03, 0.05).premium(40, 12.3, m=inf) == approx(0.03)


def test_pitfalls():
    steady = LifeTable.from_lx(range(100, 0, -10))
    free = Interest(0)
    assert Basis(steady, free).insurance(7, m=2) == approx(1)
    assert Basis(LastSurvivor(steady, steady, age_difference=1), free).annuity(7) == approx(
        2.166667, abs=5e-7
    )
    assert STANDARD.annuity(65, m=12) == approx(13.085951, abs=5e-7)
    assert STANDARD.annuity(65, m=12, method="woolhouse") == approx(13.091457, abs=5e-7)
    short = Basis(LifeTable.from_qx([0.25, 1]), Interest(0.05))
    assert short.insurance(0, moment=2) - short.insurance(0) ** 2 == approx(0.00038564, abs=5e-9)
    assert Basis(DeMoivre(omega=100).selected_at(40), free).annuity(60, 10, m=inf) == approx(8.75)
    halved = Basis(LifeTable.from_lx([100, 50, 0]), free)
    assert halved.annuity(0, m=12) == halved.annuity(0, defer=0.0, m=12) == approx(1.041667, abs=5e-7)


@pytest.mark.parametrize(
    ("model", "x", "n"),
    [
        (ConstantForce(mu=50), 0, inf),
        (tables.chernivtsi("constant_force"), 100, inf),
        (tables.chernivtsi("constant_force"), 90, 10),
    ],
)
def test_three_woolhouse_terms_give_no_negative_or_infinite_annuity(model, x, n):
    basis = Basis(model, Interest(0.05))
    with pytest.raises(AccuracyError, match="method='exact'"):
        basis.annuity(x, n, m=12, method="woolhouse3")
    assert basis.annuity(x, n, method="woolhouse3") == approx(basis.annuity(x, n))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda b: b.annuity(-1), "x must be"),
        (lambda b: b.annuity(101), "below 101"),
        (lambda b: b.insurance([40, math.nan]), r"x\[1\] is nan"),
        (lambda b: b.insurance(40, n=-1), "n must be"),
        (lambda b: b.insurance(40, n=2.5), "whole number of periods"),
        (lambda b: b.insurance(40, defer=inf), "defer must be"),
        (lambda b: b.insurance(40, m=0), "m must be"),
        (lambda b: b.insurance(40, moment=0.5), "moment must be"),
        (lambda b: b.insurance(40, method="woolhouse"), "method must be"),
        (lambda b: b.endowment([40, 50], [1, 2, 3]), "do not fit"),
        (lambda b: b.annuity(40, due="no"), "due must be"),
        (lambda b: b.annuity(40, due="no", m=12, method="udd"), "due must be"),
        (lambda b: b.endowment(40, 2.5, m=2, method="udd"), "whole number of periods"),
        (lambda b: b.premium(40, cover="pure_endowment"), "n must be finite"),
        (lambda b: b.premium(40, [10, inf], "endowment"), "n must be finite"),
        (lambda b: b.annuity(40, 5, guaranteed=6), "guaranteed must be at most"),
        (lambda b: b.accumulated_annuity(90, 20), "n must be a time that some lives reach"),
        (lambda b: b.decreasing_insurance(40, inf), "n must be"),
        (lambda b: b.increasing_annuity(40, m=12, steps=5), "steps must divide m"),
        (lambda b: b.varying_insurance(40, [1, 2], n=3), "each of 3 years"),
        (lambda b: b.varying_insurance(40, [[1, 2]]), "shape"),
        (lambda b: b.varying_annuity(40, lambda t: 5 - t), "at time 6 it gives -1"),
        (lambda b: b.premium(40, 0), "n must be above 0"),
        (lambda b: b.premium(40, 10, premium_years=11), "premium_years must be"),
        (lambda b: Basis(b.model, 0.05), r"Interest\(0.05\)"),
        (lambda b: Basis(b.interest, b.model), "survival model"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call(CHERNIVTSI)
