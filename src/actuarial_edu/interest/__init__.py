"""Compound interest: rates, cash flows, annuities certain and loans."""

from ._cash_flow import CashFlow
from ._loan import Loan
from ._rate import Interest
from ._varying import VaryingInterest

__all__ = ["CashFlow", "Interest", "Loan", "VaryingInterest"]
