"""Life insurances, life annuities, and policies with their premiums and reserves."""

from ._basis import Basis

__all__ = ["Basis"]
