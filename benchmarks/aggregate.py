"""A compound distribution on a grid, beside a bare Fourier transform and a plain recursion."""

from functools import partial

import numpy as np
from scipy import fft, special

from actuarial_edu._types import Array
from actuarial_edu.aggregate import Compound
from actuarial_edu.risks import Lognormal, Poisson

from .harness import Case, peak_megabytes

CLAIMS, LENGTH, SIZE = 100, 1024, 2**16


def ours(method: str, size: int = SIZE) -> Array:
    total = Compound(Poisson(mean=CLAIMS), Lognormal(mu=0, sigma=1))
    return total.discretize(step=LENGTH / size, size=size, method=method).probabilities


def rounded_claim() -> Array:
    return np.diff(special.ndtr(np.log((np.arange(SIZE) + 0.5) * LENGTH / SIZE)), prepend=0)


def bare_transform() -> Array:
    return fft.irfft(np.exp(CLAIMS * (fft.rfft(rounded_claim()) - 1)))


def plain_recursion() -> Array:
    f = rounded_claim()
    weights = (CLAIMS * np.arange(SIZE) * f)[::-1].copy()
    g = np.zeros(SIZE)
    g[0] = np.exp(CLAIMS * (f[0] - 1))
    for k in range(1, SIZE):
        g[k] = weights[-k - 1 : -1] @ g[:k] / k
    return g


def cases() -> list[Case]:
    # The last point differs by the 7e-10 that lies beyond the grid.
    transform, larger = partial(ours, "fft"), partial(ours, "fft", 10 * SIZE)
    return [
        Case(
            name="Compound by FFT against bare SciPy",
            ours=transform,
            other=bare_transform,
            at_most=2,
            atol=1e-9,
        ),
        Case(
            name="Compound by Panjer against a dot-product loop",
            ours=partial(ours, "panjer"),
            other=plain_recursion,
            at_most=1.5,
            atol=1e-9,
        ),
        Case(name="Compound by FFT, ten times the grid", ours=larger, other=transform, at_most=15, rtol=None),
        Case(
            name="Compound by FFT, memory for ten times the grid",
            ours=larger,
            other=transform,
            at_most=12,
            rtol=None,
            measure=peak_megabytes,
        ),
    ]
