"""Survival models: laws of mortality, life tables, select tables and two lives."""

from . import tables
from ._custom import ForceFunction, SurvivalFunction
from ._fit import fit_law
from ._laws import ConstantForce, DeMoivre, Gompertz, Makeham, Weibull
from ._model import SurvivalModel
from ._read import read_table
from ._select import SelectTable
from ._table import LifeTable
from ._two_lives import JointLife, LastSurvivor

__all__ = [
    "ConstantForce",
    "DeMoivre",
    "ForceFunction",
    "Gompertz",
    "JointLife",
    "LastSurvivor",
    "LifeTable",
    "Makeham",
    "SelectTable",
    "SurvivalFunction",
    "SurvivalModel",
    "Weibull",
    "fit_law",
    "read_table",
    "tables",
]
