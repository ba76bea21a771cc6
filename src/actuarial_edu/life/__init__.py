"""Life insurances, life annuities, and policies with their premiums and reserves."""

from ._basis import Basis
from ._policy import Expenses, Policy

__all__ = ["Basis", "Expenses", "Policy"]
