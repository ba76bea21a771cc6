"""Ruin probabilities at many capitals: against R's actuar, and against a single capital."""

from typing import Any

import numpy as np

from actuarial_edu.risks import Hyperexponential, Pareto
from actuarial_edu.ruin import CramerLundberg

from .harness import Case, Skipped, against_actuar, peak_megabytes

CAPITALS = np.linspace(0, 100, 1000)

ACTUAR = """
u <- seq(0, 100, length.out = 1000)
job <- function() ruin(
  claims = "exponential", par.claims = list(rate = c(0.2, 1, 5), weights = c(0.1, 0.3, 0.6)),
  wait = "exponential", par.wait = list(rate = 1), premium.rate = 1.1
)(u)
"""


def mixture() -> Any:
    claims = Hyperexponential(weights=[0.1, 0.3, 0.6], rates=[0.2, 1, 5])
    return CramerLundberg(claims=claims, intensity=1, premium_rate=1.1).ruin_probability(CAPITALS)


def pareto(u: Any) -> Any:
    return CramerLundberg(claims=Pareto(shape=2, scale=1), intensity=1, loading=0.1).ruin_probability(u)


def cases() -> list[Case | Skipped]:
    name = "Ruin at 1,000 capitals, mixture of three exponentials, against actuar"
    return [
        against_actuar(name, mixture, ACTUAR, at_most=1 / 10),
        Case(
            name="Ruin with Pareto claims, 1,000 capitals against one",
            ours=lambda: pareto(CAPITALS),
            other=lambda: pareto(100),
            at_most=3,
            rtol=None,
        ),
        *(
            Case(
                name=f"Ruin with Pareto claims, 1,000,000 capitals against 100,000: {cost}",
                ours=lambda: pareto(np.linspace(0, 100, 1_000_000)),
                other=lambda: pareto(np.linspace(0, 100, 100_000)),
                at_most=most,
                rtol=None,
                measure=measure,
            )
            for cost, most, measure in (("time", 15, None), ("memory", 12, peak_megabytes))
        ),
    ]
