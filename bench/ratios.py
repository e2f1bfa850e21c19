"""From pairs of times, base and new, to a ratio with a confidence interval."""

import functools
import itertools
import math
import statistics
from dataclasses import dataclass

RISK = 0.001  # that an interval misses the true ratio
FIRST_ROUNDS = 11  # the fewest whose extremes make such an interval
DISTURBED = 1.2  # a round's two times multiplied, over those of a quiet round

Pair = tuple[float, float]  # base and new


@dataclass
class Result:
    name: str
    base: float  # ns an item, or instructions a run
    new: float
    ratio: float
    low: float
    high: float
    rounds: int

    def verdict(self, threshold: float) -> str:
        if self.low > 1 and self.ratio > 1 + threshold:
            return "slower"
        if self.high < 1 and self.ratio < 1 / (1 + threshold):
            return "faster"
        return "same" if self.high <= 1 + threshold else "unsure"


def quiet_rounds(pairs: list[Pair]) -> list[Pair]:
    """Leaves out those that a busy spell slowed. It treats both sides alike, so adds no bias."""
    ranked = sorted(pairs, key=math.prod)
    most = DISTURBED * math.prod(ranked[len(ranked) // 10])
    return [pair for i, pair in enumerate(ranked) if i < FIRST_ROUNDS or math.prod(pair) <= most]


@functools.cache
def outliers_allowed(rounds: int) -> int:
    """How many ratios may lie beyond each end of the interval."""
    tails = itertools.accumulate(math.comb(rounds, k) for k in range(1, rounds + 1))
    return sum(2 * (1 + tail) / 2**rounds <= RISK for tail in tails)


def summarise(name: str, pairs: list[Pair], in_slices: bool = False) -> Result:
    """The median ratio, with the sign test's interval, which assumes nothing about the noise.
    Sides that ran in slices met a busy spell together, so all their rounds count."""
    rounds, pairs = len(pairs), pairs if in_slices else quiet_rounds(pairs)
    ratios, n = sorted(new / base for base, new in pairs), len(pairs)
    cut = outliers_allowed(n)
    base, new = (statistics.median(side) for side in zip(*pairs))
    return Result(name, base, new, statistics.median(ratios), ratios[cut], ratios[-1 - cut], rounds)
