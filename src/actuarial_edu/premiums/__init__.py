"""Premium principles, which put a price on any risk; utility functions; and a search for broken properties.

Each principle is a function of a risk and a parameter. It is ``inf`` where the mathematics diverges, and an
array of parameters gives an array of premiums.
"""

from ._distortion import risk_adjusted, wang
from ._implicit import customer_utility, insurer_utility, mean_value, swiss
from ._price_range import PriceRange, price_range
from ._principles import (
    esscher,
    expected_value,
    exponential,
    maximum_loss,
    net,
    percentile,
    standard_deviation,
    variance,
)
from ._properties import Counterexample, Finding, check_properties, check_property
from ._quadratic import quadratic_customer, quadratic_insurer
from ._utilities import ExponentialUtility, LinearUtility, LogUtility, PowerUtility, QuadraticUtility

__all__ = [
    "Counterexample",
    "ExponentialUtility",
    "Finding",
    "LinearUtility",
    "LogUtility",
    "PowerUtility",
    "PriceRange",
    "QuadraticUtility",
    "check_properties",
    "check_property",
    "customer_utility",
    "esscher",
    "expected_value",
    "exponential",
    "insurer_utility",
    "maximum_loss",
    "mean_value",
    "net",
    "percentile",
    "price_range",
    "quadratic_customer",
    "quadratic_insurer",
    "risk_adjusted",
    "standard_deviation",
    "swiss",
    "variance",
    "wang",
]
