"""One round of timing: a pair of times for each benchmark, from new processes of both sides.

A machine's speed wanders from millisecond to millisecond, and from core to core. So the two sides
share one core and take short turns on it, and whatever slows one slows the other.
"""

import contextlib
import math
import os
import random
import re
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, Iterator

from binary import Binary, fail, plain_name
from ratios import Pair

# These are about threads, so they get every core, one side at a time, and the wall clock.
THREADED = re.compile(r"/batten_(\d+_threads|default)$|^large/\w*hammer")
ON_AVX2 = "@avx2"  # ends the name of a benchmark that runs with BATTEN_KERNEL=avx2
SLICE = 0.00025  # seconds: well under a scheduler's turn, and well over the cost of a clock
FEWEST_SLICES = 3  # whose median survives one that was disturbed
PARTS = 10  # of one run in Google Benchmark; a busy machine often leaves one of them alone
FEW_PARTS = 3  # where a single call outlasts a whole run
TOGETHER = 3  # times the length and the parts, so that each side gets several of the core's turns
SHARING = 8  # brief benchmarks in one process, whose start takes longer than they do
# Google Benchmark sizes its parts by the wall clock. Without a warm-up it often loses a shared core
# in the first call, and settles on parts of one call.
ONE_CORE = {"OMP_NUM_THREADS": "1", "BENCHMARK_MIN_WARMUP_TIME": "0.0001"}


@contextlib.contextmanager
def on_one_core() -> Iterator[None]:
    """Processes that start meanwhile stay on it. Not every system lets one choose."""
    if not hasattr(os, "sched_setaffinity"):
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {random.choice(sorted(cores))})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


class Slices:
    """A running `batten_bench --slices`."""

    def __init__(self, binary: Binary) -> None:
        self.path = binary.path
        self.items = 1  # in one call of the latest benchmark
        self.process = subprocess.Popen(
            binary.command("--slices"), env=binary.environment(), bufsize=0,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def close(self) -> None:
        self.process.kill()
        self.process.communicate()

    def seconds_a_call(self, name: str, warm_up: int, calls: int) -> float:
        assert self.process.stdin and self.process.stdout
        with contextlib.suppress(BrokenPipeError):  # the answer says why
            self.process.stdin.write(f"{warm_up} {calls} {name}\n".encode())
        answer = self.process.stdout.read(4096)
        numbers = re.fullmatch(rb"(\d+) (\d+)\n", answer)
        if not numbers:
            answer += self.process.communicate()[0]
            fail(f"{self.path} failed in {name}, with status {self.process.returncode}: "
                 + answer.decode(errors="replace").strip())
        self.items = max(int(numbers[2]), 1)
        return 1e-9 * max(int(numbers[1]), 1) / calls


def take_turns(sides: list[Slices], name: str, seconds: float) -> tuple[Pair, float]:
    """Each side's time for an item, and the seconds that a call takes."""
    order = random.sample([0, 1], 2)
    calls = 1
    while True:
        call = max(sides[side].seconds_a_call(name, 0, calls) for side in order)
        if 2 * calls * call > SLICE:
            break
        calls = math.ceil(SLICE / call)
    # The other side has just used the caches and the branch predictor.
    warm_up = math.ceil(calls / 4) if call < seconds / FEWEST_SLICES else 0
    times: tuple[list[float], list[float]] = ([], [])
    for _ in range(max(FEWEST_SLICES, math.ceil(seconds / (calls * call)))):
        for side in order:
            taken = sides[side].seconds_a_call(name, warm_up, calls)
            times[side].append(1e9 * taken / sides[side].items)
    base = statistics.median(times[0])
    ratio = math.exp(statistics.median(math.log(new / old) for old, new in zip(*times)))
    return (base, base * ratio), call


def nanoseconds(row: dict[str, Any], cpu_time: bool) -> float:
    """For an item, from a row of Google Benchmark."""
    share = row["cpu_time"] / row["real_time"] if cpu_time and "cpu_time" in row else 1
    return float(1e9 / row["items_per_second"] * share)


@dataclass
class Timer:
    sides: list[Binary]
    sliced: bool  # whether both sides take --slices
    calls: dict[str, float] = field(default_factory=dict)  # the seconds of one call, once known

    def runs_in_slices(self, name: str) -> bool:
        return self.sliced and not THREADED.search(name)

    def round(self, seconds: dict[str, float]) -> dict[str, Pair]:
        """Times each benchmark for at least its seconds a side."""
        usual = {name: time for name, time in seconds.items() if not name.endswith(ON_AVX2)}
        avx2 = {name.removesuffix(ON_AVX2): time
                for name, time in seconds.items() if name not in usual}
        avx2_sides = [side.with_settings(BATTEN_KERNEL="avx2") for side in self.sides]
        pairs = self.with_kernel(avx2_sides, avx2)
        return {**{name + ON_AVX2: pair for name, pair in pairs.items()},
                **self.with_kernel(self.sides, usual)}

    def with_kernel(self, sides: list[Binary], seconds: dict[str, float]) -> dict[str, Pair]:
        threaded = {name: time for name, time in seconds.items() if THREADED.search(name)}
        # The order changes every round, and the heap's layout with it.
        serial = {name: seconds[name] for name in random.sample(list(seconds), len(seconds))
                  if name not in threaded}
        pairs = self.in_whole_runs(sides, threaded, together=False)
        if serial:
            sides = [side.with_settings(**ONE_CORE) for side in sides]
            with on_one_core():
                pairs |= (self.in_slices(sides, serial) if self.sliced
                          else self.in_whole_runs(sides, serial, together=True))
        return pairs

    def in_slices(self, sides: list[Binary], seconds: dict[str, float]) -> dict[str, Pair]:
        pairs = {}
        with contextlib.ExitStack() as stack:
            running = [stack.enter_context(contextlib.closing(Slices(side))) for side in sides]
            for name, time in seconds.items():
                pairs[name], self.calls[name] = take_turns(running, name, time)
        return pairs

    def processes(self, seconds: dict[str, float]) -> list[tuple[list[str], int]]:
        """Which benchmarks share a process of Google Benchmark, and in how many parts they run."""
        calls = {name: self.calls.get(name, time) for name, time in seconds.items()}
        brief = sorted((name for name in calls if calls[name] <= seconds[name] / PARTS),
                       key=seconds.__getitem__)
        return ([(brief[i:i + SHARING], PARTS) for i in range(0, len(brief), SHARING)]
                + [([name], PARTS if call <= seconds[name] else FEW_PARTS)
                   for name, call in calls.items() if name not in brief])

    def in_whole_runs(
        self, sides: list[Binary], seconds: dict[str, float], together: bool
    ) -> dict[str, Pair]:
        """Sides that run `together` take turns as the scheduler sees fit, and CPU time counts."""
        pairs = {}
        for group, parts in self.processes(seconds):
            time = max(seconds[name] for name in group)
            if together and parts == PARTS:
                time, parts = TOGETHER * time, TOGETHER * parts
            with ThreadPoolExecutor(2 if together else 1) as pool:
                runs = {side: pool.submit(sides[side].repetitions, group, time, parts=parts)
                        for side in random.sample([0, 1], 2)}
            for name in group:
                rows = [[row for row in runs[side].result()[0] if plain_name(row["name"]) == name]
                        for side in (0, 1)]
                base, new = (min(nanoseconds(row, together) for row in own) for own in rows)
                pairs[name] = (base, new)
                self.calls[name] = 1e-9 * base * rows[0][0].get("items", 1)
        return pairs
