"""Total claims: individual and collective models, approximations, loadings, reinsurance."""

from ._approximations import approximate
from ._compound import Compound
from ._portfolio import Portfolio, total_loading
from ._read import read_portfolio
from ._reinsurance import ExcessOfLoss, QuotaShare, StopLoss, Treaty, best_retention

__all__ = [
    "Compound",
    "ExcessOfLoss",
    "Portfolio",
    "QuotaShare",
    "StopLoss",
    "Treaty",
    "approximate",
    "best_retention",
    "read_portfolio",
    "total_loading",
]
