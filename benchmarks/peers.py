"""Premiums and compound distributions beside other libraries, each called through its public interface."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from . import aggregate as compound
from . import life
from .aggregate import CLAIMS, LENGTH, SIZE
from .harness import Case, Skipped, against_actuar, needing, seconds

POLICIES, SAMPLE = 100_000, 1000
STEP = LENGTH / SIZE
# The libraries treat differently the 7e-10 that lies beyond the grid. The largest probability is 2.4e-4.
AGREEMENT = {"rtol": 0, "atol": 1e-9}

ACTUAR = f"""
job <- function() {{
  claims <- discretize(plnorm(x, 0, 1), from = 0, to = {LENGTH}, step = {STEP}, method = "rounding")
  total <- suppressWarnings(aggregateDist(
    "recursive", model.freq = "poisson", model.sev = claims, lambda = {CLAIMS}, tol = 0, maxit = {SIZE - 1}
  ))
  diff(total)
}}
"""


def with_pyliferisk(x: list[int], n: list[int]) -> list[float]:
    import pyliferisk

    table = pyliferisk.Actuarial(lx=life.TABLE.lx.tolist(), i=life.RATE)
    return [
        pyliferisk.AExn(table, *policy) / pyliferisk.aaxn(table, *policy) for policy in zip(x, n, strict=True)
    ]


def actuarialmath_pricer() -> Callable[[int, int], float]:
    from actuarialmath import LifeTable

    table = LifeTable().set_interest(i=life.RATE).set_table(l=dict(enumerate(life.TABLE.lx.tolist())))
    return lambda x, n: table.endowment_insurance(x, t=n) / table.temporary_annuity(x, t=n)


def with_aggregate() -> Any:
    from aggregate import Aggregate

    total = Aggregate("total", exp_en=CLAIMS, sev_name="lognorm", sev_a=1, sev_scale=1, freq_name="poisson")
    total.update(log2=16, bs=STEP, padding=0)
    return total.agg_density


def with_gemact(method: str) -> Any:
    import gemact
    import twiggy

    twiggy.emitters.clear()  # gemact logs every run
    model = gemact.LossModel(
        frequency=gemact.Frequency(dist="poisson", par={"mu": CLAIMS}),
        severity=gemact.Severity(dist="lognormal", par={"shape": 1, "scale": 1}),
        aggr_loss_dist_method=method,
        sev_discr_method="massdispersal",
        sev_discr_step=STEP,
        n_sev_discr_nodes=SIZE,
        n_aggr_dist_nodes=SIZE,
    )
    return np.diff(model.dist[0].cumprobs, prepend=0)


def premiums() -> list[Case | Skipped]:
    x, n = life.policies(POLICIES)
    ages, terms = x.tolist(), n.tolist()

    def ours_on_the_sample() -> Any:
        return life.ours(x, n)[:SAMPLE]

    def actuarialmath() -> list[float]:
        return list(map(actuarialmath_pricer(), ages[:SAMPLE], terms[:SAMPLE]))

    def scaled(job: Callable[[], Any]) -> float:
        """Scale the sample's time, less that of building the table, which is done once."""
        if job is not actuarialmath:
            return seconds(job)
        price = actuarialmath_pricer()
        return seconds(lambda: list(map(price, ages[:SAMPLE], terms[:SAMPLE]))) * POLICIES / SAMPLE

    plain = Case(
        name="100,000 endowment premiums / pyliferisk",
        ours=partial(life.ours, x, n),
        other=partial(with_pyliferisk, ages, terms),
        at_most=1 / 10,
    )
    sampled = Case(
        name=f"100,000 endowment premiums / actuarialmath, scaled from a sample of {SAMPLE:,}",
        ours=ours_on_the_sample,
        other=actuarialmath,
        at_most=1 / 1000,
        measure=scaled,
    )
    return [needing("pyliferisk", plain), needing("actuarialmath", sampled)]


def cases() -> list[Case | Skipped]:
    by_fft, by_panjer = partial(compound.ours, "fft"), partial(compound.ours, "panjer")
    rows = [
        ("FFT", by_fft, "aggregate", with_aggregate, 3),
        ("FFT", by_fft, "gemact", partial(with_gemact, "fft"), 3),
        ("Panjer", by_panjer, "gemact", partial(with_gemact, "recursion"), 10),
    ]
    name = "Compound on 2^16 points by {} / {}".format
    return [
        *premiums(),
        *(
            needing(peer, Case(name=name(how, peer), ours=ours, other=other, at_most=1 / times, **AGREEMENT))
            for how, ours, peer, other, times in rows
        ),
        against_actuar(name("Panjer", "actuar"), by_panjer, ACTUAR, at_most=1 / 10, **AGREEMENT),
    ]
