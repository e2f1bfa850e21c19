"""Decides where the time of a regression run goes. It measures nothing itself."""

import time
from dataclasses import dataclass
from typing import Callable

from ratios import FIRST_ROUNDS, Pair, Result, summarise

RISE = 1.01  # of an instruction count; the heap's layout alone moves one by less
CLOSE_LOOK = 4  # times as long, for a benchmark that is suspect or hard to decide
OVERTIME = 45  # seconds past the budget, for suspects alone

Round = Callable[[dict[str, float]], dict[str, Pair]]  # from the seconds for each, their times


@dataclass
class Limits:
    threshold: float
    rounds: int  # for one benchmark
    seconds: float  # for one side of one benchmark in one round
    deadline: float  # where the budget ends


def risen(counts: dict[str, Pair]) -> set[str]:
    return {name for name, (base, new) in counts.items() if new > RISE * base}


def time_until_decided(
    names: list[str], suspects: set[str], one_round: Round, limits: Limits,
    clock: Callable[[], float] = time.monotonic,
) -> list[Result]:
    """A benchmark stays in until its interval lies wholly on one side of the threshold. Being no
    suspect never clears it: it only gets briefer rounds, and none once the budget is spent."""
    def goes_on(result: Result) -> bool:
        suspect = result.name in suspects or result.ratio > 1 + limits.threshold / 2
        return (result.low <= 1 + limits.threshold < result.high
                and clock() <= limits.deadline + (OVERTIME if suspect else 0))

    pairs: dict[str, list[Pair]] = {name: [] for name in names}
    for done in range(1, limits.rounds + 1):
        seconds = {
            name: limits.seconds * (CLOSE_LOOK if name in suspects or done > FIRST_ROUNDS else 1)
            for name in names}
        for name, pair in one_round(seconds).items():
            pairs[name].append(pair)
        if done >= FIRST_ROUNDS:
            names = [name for name in names if goes_on(summarise(name, pairs[name]))]
        if not names:
            break
    return [summarise(*item) for item in pairs.items()]
