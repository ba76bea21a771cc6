"""Settings for every test: one thread each, and property tests that repeat exactly."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

# Hypothesis also tries the constants of whichever modules are loaded, so its examples would depend on the
# tests that ran before. It has no setting for this.
providers._get_local_constants = providers.Constants

settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=25,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
