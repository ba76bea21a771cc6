"""Ruin probabilities at many capitals: against R's actuar, and against a single capital."""

import shutil
import subprocess
from collections.abc import Callable
from typing import Any

import numpy as np

from actuarial_edu.risks import Hyperexponential, Pareto
from actuarial_edu.ruin import CramerLundberg

from .harness import Case, seconds

CAPITALS = np.linspace(0, 100, 1000)

# R times itself, so that starting it is not counted. It prints its best time and then the probabilities.
ACTUAR = """
suppressMessages(library(actuar))
u <- seq(0, 100, length.out = 1000)
job <- function() ruin(
  claims = "exponential", par.claims = list(rate = c(0.2, 1, 5), weights = c(0.1, 0.3, 0.6)),
  wait = "exponential", par.wait = list(rate = 1), premium.rate = 1.1
)(u)
best <- min(replicate(25, { start <- Sys.time(); job(); as.numeric(Sys.time() - start, units = "secs") }))
cat(sprintf("%.17g", c(best, job())))
"""


def mixture() -> Any:
    claims = Hyperexponential(weights=[0.1, 0.3, 0.6], rates=[0.2, 1, 5])
    return CramerLundberg(claims=claims, intensity=1, premium_rate=1.1).ruin_probability(CAPITALS)


def pareto(u: Any) -> Any:
    return CramerLundberg(claims=Pareto(shape=2, scale=1), intensity=1, loading=0.1).ruin_probability(u)


def against_actuar() -> list[Case]:
    run = shutil.which("Rscript") and subprocess.run(
        ["Rscript", "-e", ACTUAR], capture_output=True, text=True
    )
    if not run or run.returncode:
        print("Skipped the ruin comparison with actuar, which needs R and that package.")
        return []
    best, *values = map(float, run.stdout.split())

    def actuar() -> Any:
        return values

    def measure(job: Callable[[], Any]) -> float:
        return best if job is actuar else seconds(job)

    name = "Ruin at 1,000 capitals, mixture of three exponentials, against actuar"
    return [Case(name=name, ours=mixture, other=actuar, at_most=1 / 10, measure=measure)]


def cases() -> list[Case]:
    return [
        *against_actuar(),
        Case(
            name="Ruin with Pareto claims, 1,000 capitals against one",
            ours=lambda: pareto(CAPITALS),
            other=lambda: pareto(100),
            at_most=3,
            rtol=None,
        ),
    ]
