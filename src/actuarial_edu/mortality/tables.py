"""The life tables that come with the library."""

from pathlib import Path

from ._laws import Makeham
from ._table import LifeTable

__all__ = ["chernivtsi", "standard_ultimate"]


def chernivtsi(fractional: str = "udd") -> LifeTable:
    """The population of the Chernivtsi region of Ukraine in 2005–2006, both sexes, ages 0 to 100.

    The published table stops with 157 lives left after age 100. Here it is closed with
    :math:`q_{100} = 1`.

    >>> chernivtsi().l(100)
    265.0
    """
    rows = (Path(__file__).parent / "data" / "chernivtsi_2005_2006.csv").read_text(encoding="utf-8").split()
    return LifeTable.from_lx(
        [float(row.split(",")[1]) for row in rows[1:]],
        fractional=fractional,
        name="Chernivtsi region, 2005–2006",
        provenance=(
            "Both sexes. Survivors from Appendix Б of Antoniuk, Malyk and Yasynskyi, Mathematical Models of "
            "Insurance Mathematics (Chernivtsi National University, 2011); q is computed from them. "
            "The 157 lives left after age 100 are taken to die in that year."
        ),
    )


def standard_ultimate(fractional: str = "udd") -> LifeTable:
    r"""The Standard Ultimate Life Table, ages 20 to 130, computed from its Makeham law.

    .. math:: \mu_x = 0.00022 + 2.7 \times 10^{-6} \times 1.124^x, \qquad l_{20} = 100\,000

    Between whole ages it follows the rule `fractional`, not the law.

    >>> round(standard_ultimate().l(65), 1)
    94579.7
    """
    return LifeTable.from_model(
        Makeham(a=0.00022, b=2.7e-6, c=1.124),
        start=20,
        end=130,
        fractional=fractional,
        name="Standard Ultimate Life Table",
        provenance=(
            "A teaching table, not an observed population. Computed from Makeham's law with A = 0.00022, "
            "B = 0.0000027 and c = 1.124, the Standard Ultimate Survival Model of Dickson, Hardy and Waters, "
            "Actuarial Mathematics for Life Contingent Risks."
        ),
    )
