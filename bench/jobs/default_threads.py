#!/usr/bin/python3
"""Checks that default threads are never 10% slower than one, from CAD file to STL.

Each file is timed as a whole process, alone and then beside a process that keeps a core busy. The
two settings run in pairs, in random order, and the files take turns, so that a noisy spell spoils
few pairs of any one. A file is timed until its pairs under the limit clearly outnumber those over
it, or the other way round: Wald's sequential sign test. So the rounds go to files near the limit.
As a control, some files are also timed with one thread against one thread.

Exit status 1 if a file is too slow, or 2 if one is undecided or a control does not pass.
"""

import argparse
import contextlib
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import process

ENDINGS = {".step", ".stp", ".iges", ".igs"}
ONE_THREAD = ("--threads", "1")
MAX_RATIO = 1.1
# If one pair in four falls on the wrong side, a lead of n is reached wrongly once in 3^n files.
LEAD_TO_FAIL = 12  # there are hundreds of files to fail by chance
LEAD_TO_PASS = 4
LEAD_TO_PASS_IF_LONG = 3  # long runs are steadier, and dear
LONG_SECONDS = 0.025
FILES_PER_CONTROL = 20
SHOWN = 5
MEMORY_FOLDER = Path("/dev/shm")  # a disk adds the same time to both, and noise

Timer = Callable[[Path, tuple[str, ...]], float]


@dataclass
class Trial:
    source: Path
    words: tuple[str, ...] = ()  # of the setting that is compared with one thread
    one: list[float] = field(default_factory=list)  # seconds
    other: list[float] = field(default_factory=list)

    @property
    def ratios(self) -> list[float]:
        return [other / one for one, other in zip(self.one, self.other)]

    @property
    def verdict(self) -> str:
        lead = sum(1 if ratio <= MAX_RATIO else -1 for ratio in self.ratios)
        is_long = min(self.one, default=0) >= LONG_SECONDS
        if lead >= (LEAD_TO_PASS_IF_LONG if is_long else LEAD_TO_PASS):
            return "passes"
        return "too slow" if -lead >= LEAD_TO_FAIL else "undecided"


def decide(trials: list[Trial], timer: Timer, seconds: float) -> None:
    """Every trial gets a pair, however short the time."""
    order = random.Random(0)
    deadline = time.monotonic() + seconds
    while trials:
        for trial in trials:
            turns = [(trial.one, ONE_THREAD), (trial.other, trial.words)]
            for times, words in order.sample(turns, 2):
                times.append(timer(trial.source, words))
        if time.monotonic() > deadline:
            return
        trials = [trial for trial in trials if trial.verdict == "undecided"]


def status_of(trials: list[Trial], controls: list[Trial]) -> int:
    if any(trial.verdict == "too slow" for trial in trials):
        return 1
    return 0 if all(trial.verdict == "passes" for trial in trials + controls) else 2


def summarise(title: str, trials: list[Trial], shown: int) -> None:
    verdicts = [trial.verdict for trial in trials]
    ratios = [statistics.median(trial.ratios) for trial in trials]
    print(f"{title}: {len(trials)} files, {verdicts.count('too slow')} too slow, "
          f"{verdicts.count('undecided')} undecided")
    print(f"  in all: {sum(statistics.median(trial.one) for trial in trials):.3f} s on one thread, "
          f"against {sum(statistics.median(trial.other) for trial in trials):.3f} s; "
          f"median ratio {statistics.median(ratios):.2f}")
    ranked = sorted(zip(ratios, trials), key=lambda pair: -pair[0])
    for rank, (ratio, trial) in enumerate(ranked):
        if rank < shown or trial.verdict != "passes":
            print(f"  {ratio:5.2f} of {1e3 * statistics.median(trial.one):7.2f} ms in "
                  f"{len(trial.one):3} pairs, {trial.verdict}: {trial.source.name}", flush=True)


@contextlib.contextmanager
def busy_cores(count: int) -> Iterator[None]:
    loops = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(count)]
    try:
        yield
    finally:
        for loop in loops:
            loop.kill()
            loop.wait()


def foreign_cpu_seconds() -> float:
    """Since some start: what other programs used, or a hypervisor took. Linux alone tells."""
    with contextlib.suppress(OSError):
        ticks = Path("/proc/stat").read_text().split()[1:9]
        user, nice, system, _, _, _, _, steal = map(int, ticks)
        return (user + nice + system + steal) / os.sysconf("SC_CLK_TCK") - sum(os.times()[:4])
    return 0


def command_timer(program: Path, output: Path) -> Timer:
    def timer(source: Path, words: tuple[str, ...]) -> float:
        output.unlink(missing_ok=True)
        cost = process.run([program, "tessellate", source, "-o", output, *words])
        if cost.status not in (0, 1):
            sys.exit(f"{source}: the command ended with status {cost.status}")
        return cost.wall
    return timer


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("batten", type=Path, help="the command")
    parser.add_argument("folder", type=Path, help="of STEP and IGES files")
    parser.add_argument("--seconds", type=float, default=115, help="the most for further rounds")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take each Nth file")
    arguments = parser.parse_args()
    sources = sorted(path for path in arguments.folder.rglob("*") if path.suffix.lower() in ENDINGS)
    if not sources or arguments.every < 1:
        parser.error("there is nothing to time")
    sources = sources[::arguments.every]
    all_trials: list[Trial] = []
    all_controls: list[Trial] = []
    deadline = time.monotonic() + arguments.seconds
    folder = MEMORY_FOLDER if MEMORY_FOLDER.is_dir() else None
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        timer = command_timer(arguments.batten, Path(scratch, "mesh.stl"))
        for title, cores, share in ("alone", 0, 0.5), ("beside a busy core", 1, 1.0):
            trials = [Trial(source) for source in sources]
            controls = [Trial(source, ONE_THREAD) for source in sources[::FILES_PER_CONTROL]]
            start, foreign = time.monotonic(), foreign_cpu_seconds()
            with busy_cores(cores):
                decide(trials + controls, timer, share * (deadline - time.monotonic()))
            summarise(title, trials, SHOWN)
            summarise(f"{title}, control", controls, 1)
            foreign = max(foreign_cpu_seconds() - foreign, 0)
            print(f"  other programs took {foreign:.1f} s of CPU in these "
                  f"{time.monotonic() - start:.0f} s", flush=True)
            all_trials += trials
            all_controls += controls
    return status_of(all_trials, all_controls)


if __name__ == "__main__":
    sys.exit(main())
