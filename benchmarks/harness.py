"""Time two ways of doing one job in the same run, and hold their ratio to a target."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True, kw_only=True)
class Case:
    """Our time divided by the other's must be `at_most`; ten times faster is ``at_most=1 / 10``.

    Both results must agree to `rtol` and `atol` before anything is timed. ``rtol=None`` is for two jobs
    with different answers, as one size against another. `measure` turns a job into its cost.
    """

    name: str
    ours: Callable[[], Any]
    other: Callable[[], Any]
    at_most: float
    rtol: float | None = 1e-9
    atol: float = 0.0
    measure: Callable[[Callable[[], Any]], float] | None = None


def seconds(job: Callable[[], Any]) -> float:
    """Return the least wall time of up to 25 runs, stopping once two seconds are spent."""
    times: list[float] = []
    while len(times) < 25 and sum(times) < 2:
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def peak_megabytes(job: Callable[[], Any]) -> float:
    """Return the most memory that the job holds at once."""
    import tracemalloc

    tracemalloc.start()
    try:
        job()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def run(case: Case) -> bool:
    """Print the case as a row of a Markdown table, and say whether it meets its target."""
    if case.rtol is not None:
        np.testing.assert_allclose(case.ours(), case.other(), case.rtol, case.atol, err_msg=case.name)
    measure = case.measure or seconds
    ours, other = measure(case.ours), measure(case.other)
    met = ours / other <= case.at_most
    cells = (case.name, f"{ours:.3g}", f"{other:.3g}", f"{ours / other:.3g}", f"{case.at_most:.3g}")
    print("|", " | ".join(cells), "|", "met" if met else "MISSED", "|", flush=True)
    return met
