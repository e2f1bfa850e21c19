"""Decides where the time of a regression run goes. It measures nothing itself."""

import math
import time
from dataclasses import dataclass
from typing import Callable, Protocol

from ratios import FIRST_ROUNDS, Pair, Result, summarise

RISE = 1.01  # of an instruction count; the heap's layout alone moves one by less
CLOSE_LOOK = 4  # times as long, for a benchmark that is suspect or hard to decide
OVERTIME = 45  # seconds past the budget, for suspects alone
ROUNDS_TO_PLACE = 40  # the most under a budget, once a slowdown has settled the verdict


class Rounds(Protocol):
    def round(self, seconds: dict[str, float]) -> dict[str, Pair]: ...
    def runs_in_slices(self, name: str) -> bool: ...


@dataclass
class Limits:
    threshold: float
    rounds: int  # for one benchmark
    seconds: float  # for one side of one benchmark in one round
    deadline: float  # where the budget ends


def risen(counts: dict[str, Pair]) -> set[str]:
    return {name for name, (base, new) in counts.items() if new > RISE * base}


def time_until_decided(
    names: list[str], suspects: set[str], timer: Rounds, limits: Limits,
    clock: Callable[[], float] = time.monotonic,
) -> list[Result]:
    """A benchmark stays in until its interval lies wholly on one side of the threshold. Being no
    suspect never clears it: it only gets briefer rounds, and none once the budget is spent."""
    def result_of(name: str) -> Result:
        return summarise(name, pairs[name], timer.runs_in_slices(name))

    def goes_on(result: Result) -> bool:
        suspect = result.name in suspects or result.ratio > 1 + limits.threshold / 2
        return (result.low <= 1 + limits.threshold < result.high
                and clock() <= limits.deadline + (OVERTIME if suspect else 0))

    pairs: dict[str, list[Pair]] = {name: [] for name in names}
    settled = False
    for done in range(1, limits.rounds + 1):
        seconds = {
            name: limits.seconds * (CLOSE_LOOK if name in suspects or done > FIRST_ROUNDS else 1)
            for name in names}
        for name, pair in timer.round(seconds).items():
            pairs[name].append(pair)
        if done >= FIRST_ROUNDS:
            results = [result_of(name) for name in names]
            names = [result.name for result in results if goes_on(result)]
            settled |= any(result.low > 1 + limits.threshold for result in results)
        if not names or (settled and done >= ROUNDS_TO_PLACE and math.isfinite(limits.deadline)):
            break
    return [result_of(name) for name in pairs]
