import pytest

from actuarial_edu import calculators


def test_the_first_half_of_a_year():
    view = calculators.fractional_ages(q=0.4, start=0, length=0.5)
    rules = [view[name] for name in ("Uniform deaths", "Constant force", "Balducci")]
    assert rules == pytest.approx([0.2, 1 - 0.6**0.5, 0.25])
    assert view["Largest over smallest"] == pytest.approx(1.25)


def test_a_whole_year_from_any_start_when_q_does_not_change():
    view = calculators.fractional_ages(q=0.4, start=0.75, length=1)
    assert view["Balducci"] == pytest.approx(0.4)
    assert view["Largest over smallest"] == pytest.approx(1)
