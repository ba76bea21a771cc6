"""Survival models: laws of mortality, life tables, select tables and two lives."""

from . import tables
from ._laws import ConstantForce, DeMoivre, Gompertz, Makeham, Weibull
from ._model import SurvivalModel
from ._select import SelectTable
from ._table import LifeTable
from ._two_lives import JointLife, LastSurvivor

__all__ = [
    "ConstantForce",
    "DeMoivre",
    "Gompertz",
    "JointLife",
    "LastSurvivor",
    "LifeTable",
    "Makeham",
    "SelectTable",
    "SurvivalModel",
    "Weibull",
    "tables",
]
