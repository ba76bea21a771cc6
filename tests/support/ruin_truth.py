"""Probabilities of ruin worked out by routes that the library does not take."""

import mpmath as mp
import numpy as np
from scipy.integrate import quad
from scipy.special import ive


def invert(transform, u, digits=30):
    with mp.workdps(digits):
        return float(mp.invertlaplace(transform, u, method="talbot"))


def levy_ruin(exponent, drift, u, digits=30):
    """psi(u) for a surplus with no upward jumps, from log E[exp(s U(1))] and E[U(1)]."""
    return invert(lambda s: 1 / s - drift() / exponent(s), u, digits)


def classical_ruin(laplace, mean, loading, u, volatility=0, digits=30):
    """psi(u) at intensity 1, from the claims' transform E[exp(-s X)]."""

    def exponent(s):
        return (1 + mp.mpf(loading)) * mean * s + laplace(s) - 1 + (volatility * s) ** 2 / 2

    return levy_ruin(exponent, lambda: mp.mpf(loading) * mean, u, digits)


def gamma_laplace(shape, rate):
    return lambda s: (1 + s / rate) ** -mp.mpf(shape)


def pareto_ruin(shape, loading, u):
    """psi(u) for Pareto claims of scale 1 and whole shape: the inversion integral along the branch cut."""
    with mp.workdps(12):
        a, theta = shape - 1, mp.mpf(loading)

        def density(x):
            imaginary = mp.pi * x**a * mp.exp(-x) / mp.factorial(a - 1)
            series = sum(mp.factorial(a - 1 - k) * x**k for k in range(a))
            real = (series - x**a * mp.exp(-x) * mp.ei(x)) / mp.factorial(a - 1)
            return theta * imaginary / (mp.pi * x * ((1 + theta - real) ** 2 + imaginary**2))

        points = [0, *sorted({mp.mpf(10) ** k / u for k in (-1, 0, 1, 2)} | {0.01, 0.1, 1, 10}), mp.inf]
        scale = mp.mpf(1 + u) ** a
        return float(mp.quad(lambda x: scale * density(x) * mp.exp(-u * x), points) / scale)


def unit_claims_ruin(loading, u):
    """Erlang's finite sum, for claims that all equal 1."""
    with mp.workdps(40 + int(u)):
        q, u = 1 / (1 + mp.mpf(loading)), mp.mpf(u)
        terms = ((q * (k - u)) ** k / mp.factorial(k) * mp.exp(q * (u - k)) for k in range(int(u) + 1))
        return float(1 - (1 - q) * sum(terms))


def exponential_finite_ruin(loading, u, t):
    """psi(u, t) for claims of mean 1 at intensity 1: the density of the ruin time, integrated."""
    c = 1 + loading

    def density(s):
        y = u + c * s
        z = 2 * np.sqrt(s * y)
        return np.exp(z - s - y) * (ive(0, z) - c * s / y * ive(2, z))

    return quad(density, 0, t, points=[t / 100, t / 10], epsabs=0, epsrel=1e-10)[0]


def unit_claims_finite_ruin(rate, u, t):
    """psi(u, t) for unit claims at intensity 1, counting claims between the times the limit on them rises."""
    with mp.workdps(60):
        rate, u, now = mp.mpf(rate), mp.mpf(u), mp.mpf(0)
        alive = [mp.mpf(1)] + [mp.mpf(0)] * int(u)
        while now < t:
            then = min((len(alive) - u) / rate, mp.mpf(t))
            jumps = [mp.exp(now - then) * (then - now) ** k / mp.factorial(k) for k in range(len(alive))]
            alive = [mp.fsum(alive[j] * jumps[k - j] for j in range(k + 1)) for k in range(len(alive))] + [0]
            now = then
        return float(1 - sum(alive))
