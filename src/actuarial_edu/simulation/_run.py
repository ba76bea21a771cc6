"""The settings that every simulation shares, its chunks and its progress bar."""

import sys
from collections.abc import Callable, Iterator
from time import process_time

from .._checks import require_generator, require_probability, require_single, require_whole
from .._types import Array, Seed
from ._estimate import RunningMean

#: Random numbers held at once. Arrays of this length stay in a processor's cache.
CHUNK = 2**17

#: Seconds of computing after which the bar appears.
PATIENCE = 3.0


class Run:
    """One call's checked settings. `parts` is how many estimates of `size` trials the call makes."""

    def __init__(
        self, size: int, rng: Seed, progress: bool, confidence: float = 0.95, parts: int = 1, least: int = 2
    ) -> None:
        self.size = int(require_single(require_whole, least, size=size))
        self.confidence = require_single(require_probability, confidence=confidence, strict=True)
        self.rng = require_generator(rng)
        self._progress, self._work, self._done = progress, self.size * parts, 0
        self._start, self._shown = process_time(), -1

    def chunks(self, cost: float = 1.0) -> Iterator[int]:
        """Yield chunk lengths that add up to `size`, when a trial holds `cost` numbers in memory."""
        length = max(1, int(CHUNK / max(cost, 1.0)))
        for start in range(0, self.size, length):
            count = min(length, self.size - start)
            yield count
            self._advance(count)

    def average(self, trials: Callable[[int], Array], cost: float = 1.0) -> RunningMean:
        """Return the running mean of `size` trials, made a chunk at a time."""
        running = RunningMean()
        for count in self.chunks(cost):
            running.add(trials(count))
        return running

    def skip(self) -> None:
        """Count one estimate as made."""
        self._advance(self.size)

    def _advance(self, count: int) -> None:
        self._done += count
        percent = 100 * self._done // self._work
        late = self._shown >= 0 or (percent < 100 and process_time() - self._start > PATIENCE)
        if self._progress and late and percent > self._shown:
            self._shown = percent
            bar = f"\rSimulating [{'#' * (percent // 4):<25}] {percent:3d}%"
            print(bar, end="\n" if percent == 100 else "", file=sys.stderr, flush=True)
