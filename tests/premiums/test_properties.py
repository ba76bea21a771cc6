"""The property checker, against the thesis's table of fifteen principles and the Swiss theorem."""

import math
from functools import partial

import numpy as np
import pytest

from actuarial_edu import premiums
from actuarial_edu.errors import InputError
from actuarial_edu.premiums import check_properties, check_property

# Table 3.4 of Drozdenko (2015). E: only for a linear or exponential function. L: only for a linear one.
PLAIN_ROWS = {
    "net": (premiums.net, "+++++++"),
    "expected value": (partial(premiums.expected_value, theta=0.2), "-+++---"),
    "variance": (partial(premiums.variance, alpha=0.2), "+++-+--"),
    "standard deviation": (partial(premiums.standard_deviation, alpha=0.2), "++-++--"),
    "exponential": (partial(premiums.exponential, alpha=0.2), "+++-+++"),
    "Esscher": (partial(premiums.esscher, alpha=0.2), "+++-++-"),
    "risk-adjusted": (partial(premiums.risk_adjusted, rho=2), "++-+++-"),
    "Wang": (partial(premiums.wang, g=lambda s: np.sin(np.pi * s / 2)), "++-+++-"),
    "percentile": (partial(premiums.percentile, epsilon=0.1), "+--+++-"),
    "maximum loss": (premiums.maximum_loss, "+++++++"),
}
FUNCTION_ROWS = {
    "mean value": (premiums.mean_value, "++ELE++"),
    "insurer, equivalent": (lambda X, v: premiums.insurer_utility(X, lambda w: -v(-w), 2), "++EL++E"),
    "insurer, zero": (lambda X, v: premiums.insurer_utility(X, lambda w: -v(-w)), "++EL++E"),
    "customer, equivalent": (lambda X, v: premiums.customer_utility(X, lambda w: -v(-w), 2), "++ELE++"),
    "customer, zero": (lambda X, v: premiums.customer_utility(X, lambda w: -v(-w)), "++ELE++"),
}
# Each function, with the conditions that it meets. None is ready-made, so the equation is really solved.
FUNCTIONS = {
    "linear": (lambda x: 2 * x + 1, "EL"),
    "exponential": (lambda x: 3 * np.exp(x / 2) - 1, "E"),
    "other": (lambda x: x + np.exp(x / 2), ""),
}


def row(principle, **options):
    findings = check_properties(principle, **options).values()
    return "".join("-" if finding.counterexample else "+" for finding in findings)


def breaks(principle, name, **options):
    return check_property(principle, name, **options).counterexample is not None


@pytest.mark.parametrize("name", PLAIN_ROWS)
def test_the_unconditional_rows_of_the_table(name):
    principle, printed = PLAIN_ROWS[name]
    assert row(principle) == printed


@pytest.mark.parametrize("function", FUNCTIONS)
@pytest.mark.parametrize("name", FUNCTION_ROWS)
def test_the_conditional_rows_of_the_table(name, function):
    (principle, printed), (v, meets) = FUNCTION_ROWS[name], FUNCTIONS[function]
    assert row(lambda X: principle(X, v)) == "".join("+" if mark in "+" + meets else "-" for mark in printed)


@pytest.mark.parametrize("name", PLAIN_ROWS)
def test_negative_risks_change_only_the_expected_value_loading(name):
    principle, printed = PLAIN_ROWS[name]
    assert row(principle, risks="any") == ("--++---" if name == "expected value" else printed)


def test_powers_are_scale_invariant_on_positive_risks():
    def holds(principle):
        return not breaks(principle, "scale_invariance", risks="positive")

    assert holds(lambda X: premiums.mean_value(X, lambda x: 2 * x**2.5 + 1))
    assert holds(lambda X: premiums.customer_utility(X, lambda w: -((-w) ** 2.5)))
    assert not holds(lambda X: premiums.mean_value(X, lambda x: (x + 1) ** 2.5))
    assert not holds(lambda X: premiums.customer_utility(X, lambda w: -((-w) ** 2.5), wealth=-1))
    assert not holds(lambda X: premiums.insurer_utility(X, lambda w: -((-w) ** 2.5), wealth=-10))
    # The table has no such exception for a customer with wealth, but a power centred on that wealth is one.
    assert holds(lambda X: premiums.customer_utility(X, lambda w: -((5 - w) ** 2.5), wealth=5))


@pytest.mark.parametrize("delta", [0, 0.25, 0.5, 1])
def test_the_swiss_premium_is_additive_only_if_linear_or_exponential(delta):
    for v, meets in [*FUNCTIONS.values(), (lambda x: (x + 20) ** 3, "")]:
        assert breaks(partial(premiums.swiss, v=v, delta=delta), "additivity") == ("E" not in meets)


@pytest.mark.parametrize(
    ("name", "parameter"),
    [
        ("variance", {"alpha": 1e-5}),
        ("variance", {"alpha": 1e3}),
        ("standard deviation", {"alpha": 0.01}),
        ("exponential", {"alpha": 1e-7}),
        ("Esscher", {"alpha": 100}),
        ("risk-adjusted", {"rho": 1.001}),
        ("percentile", {"epsilon": 0.005}),
        ("percentile", {"epsilon": 0.5}),
    ],
)
def test_the_rows_do_not_depend_on_a_convenient_parameter(name, parameter):
    principle, printed = PLAIN_ROWS[name]
    assert row(partial(principle, **parameter)) == printed


def test_a_counterexample_can_be_priced_again():
    principle = PLAIN_ROWS["standard deviation"][0]
    found = check_property(principle, "additivity").counterexample
    first, second = found.risks
    assert found.left == pytest.approx(principle(first + second))
    assert (found.left, found.right) == pytest.approx((1 + 0.1 * math.sqrt(2), 1.2))
    assert "π[X + Y] = 1.14142, but π[X] + π[Y] = 1.2" in str(found)


def test_a_students_own_principle():
    def dutch(X):
        return X.mean() + 0.5 * X.stop_loss(X.mean())

    assert row(dutch) == "++-+++-"


def test_finding_nothing_is_not_called_a_proof():
    report = check_properties(premiums.net)
    assert all("not a proof" in line for line in repr(report).splitlines())
    assert len(report) == 7
    with pytest.raises(TypeError, match="neither true nor false"):
        bool(report["additivity"])


def test_trials_that_cannot_be_priced_are_counted_and_are_no_counterexamples():
    finding = check_property(lambda X: math.log(X.expect(np.exp)), "no_rip_off")
    assert finding.counterexample is None
    assert finding.skipped > 0
    assert f"{finding.skipped} more could not be priced" in repr(finding)


@pytest.mark.parametrize(
    ("principle", "options", "message"),
    [
        (3, {}, "principle must be a function"),
        (premiums.variance, {}, "risk alone.*alpha"),
        (lambda X: None, {}, "returns None"),
        (lambda X: math.nan, {}, "priced none"),
        (lambda X: premiums.variance(X, -1), {}, "priced none.*alpha"),
        (premiums.net, {"name": "additive"}, "name must be one of"),
        (premiums.net, {"risks": "negative"}, "risks must be one of"),
        (premiums.net, {"unit": 0}, "unit"),
    ],
)
def test_bad_input_is_named(principle, options, message):
    with pytest.raises(InputError, match=message):
        check_property(principle, **{"name": "additivity", **options})
