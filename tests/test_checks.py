"""The argument checks name the argument and its value."""

import numpy as np
import pytest

from actuarial_edu._checks import require_nonnegative
from actuarial_edu.errors import InputError


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (-1, "it is -1"),
        (np.nan, "it is nan"),
        (np.inf, "it is inf"),
        ([[1, 2], [3, -4]], r"defer\[1, 1\] is -4"),
        ("5", "it is '5'"),
        (None, "it is None"),
        (1j, "it is 1j"),
        (True, "it is True"),  # a flag in a number's place, as in annuity(60, 10, True)
    ],
)
def test_what_is_no_nonnegative_number_is_refused(value, message):
    with pytest.raises(InputError, match=f"^defer must be .*{message}"):
        require_nonnegative(defer=value)
