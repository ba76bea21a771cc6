"""Named approximations to the probability of ruin in the classical model."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from .._types import Array
from ..errors import NoSolutionError
from ._laws import has_light_tail, require_moments

if TYPE_CHECKING:
    from ._classical import CramerLundberg


def cramer_lundberg(model: "CramerLundberg", u: Array) -> Array:
    r = model.adjustment_coefficient()
    slope = model.claims.tilted_mean(r) * (1 + model.premium_rate * r / model.intensity)  # M'(R)
    mean = model.claims.mean()
    return model.loading * mean / (slope - (1 + model.loading) * mean) * np.exp(-r * u)


def de_vylder(model: "CramerLundberg", u: Array) -> Array:
    m1, m2, m3 = require_moments(model.claims, 3, "De Vylder's approximation")
    mean = m3 / (3 * m2)
    loading = 2 * m1 * m3 / (3 * m2**2) * model.loading
    return np.exp(-loading * u / ((1 + loading) * mean)) / (1 + loading)


def beekman_bowers(model: "CramerLundberg", u: Array) -> Array:
    from scipy.special import gammaincc

    m1, m2, m3 = require_moments(model.claims, 3, "The Beekman–Bowers approximation")
    theta = model.loading
    mean = (1 + theta) * m2 / (2 * theta * m1)
    square = (1 + theta) * (m3 / (3 * theta * m1) + m2**2 / (2 * (theta * m1) ** 2))
    rate = mean / (square - mean**2)
    return gammaincc(rate * mean, rate * u) / (1 + theta)


def renyi(model: "CramerLundberg", u: Array) -> Array:
    m1, m2 = require_moments(model.claims, 2, "Rényi's approximation")
    theta = model.loading
    return np.exp(-2 * theta * m1 * u / ((1 + theta) * m2)) / (1 + theta)


def diffusion(model: "CramerLundberg", u: Array) -> Array:
    m1, m2 = require_moments(model.claims, 2, "The diffusion approximation")
    return np.exp(-2 * model.loading * m1 * u / m2)


def subexponential(model: "CramerLundberg", u: Array) -> Array:
    if has_light_tail(model.claims):
        raise NoSolutionError(
            f"The subexponential approximation is for heavy tails, but {model.claims!r} has a light one. "
            "Use method='cramer_lundberg'."
        )
    return model.claims.stop_loss(u) / (model.loading * model.claims.mean())


APPROXIMATIONS: dict[str, Callable[["CramerLundberg", Array], Array]] = {
    method.__name__: method
    for method in (cramer_lundberg, de_vylder, beekman_bowers, renyi, diffusion, subexponential)
}
