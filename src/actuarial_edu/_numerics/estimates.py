"""A switch for algorithms that sweep a whole tail, and need only a small absolute error in it.

A total's tiny probabilities are costly to compute to their own relative accuracy, and are refused where that
fails. Quadrature and bisection look as far as the floats go, so they ask for asymptotic estimates instead.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_ALLOWED = ContextVar("estimates", default=False)


@contextmanager
def estimated_tails() -> Iterator[None]:
    """Let far tails be estimates, within a ``with`` block or a decorated function."""
    token = _ALLOWED.set(True)
    try:
        yield
    finally:
        _ALLOWED.reset(token)


def estimates_allowed() -> bool:
    """Say whether the caller is inside `estimated_tails`."""
    return _ALLOWED.get()
