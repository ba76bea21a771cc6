"""Compound interest: rates, cash flows, annuities certain and loans."""

from ._rate import Interest

__all__ = ["Interest"]
