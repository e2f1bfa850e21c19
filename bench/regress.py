#!/usr/bin/python3
"""Did this change make it slower, and where?

BASE and NEW are each a git revision, a build folder or a batten_bench program; "." is the working
tree. The exit status is 1 for a slowdown that is both significant and above the threshold, and 2
if the comparison could not be made or could not decide.
"""

import argparse
import filecmp
import math
import os
import re
import sys
import time
import traceback
from pathlib import Path

from binary import Binary, fail
from builds import obtain
from counts import CannotCount, count_both
from ratios import FIRST_ROUNDS, Pair, Result, summarise
from schedule import Limits, risen, time_until_decided
from timing import ON_AVX2, SLICE, THREADED, Timer
from verdict import NOT_COMPARED, Comparison

# Left out too: slow benchmarks whose code a quicker one runs.
QUICK = (r"^(?!matrix/|large/|image/enlarge_grey/|strands/8_points/|y_for_x/).*/batten$"
         r"|^y_for_x/(ease_random(_f32)?|keyframes_without_table)/batten$"
         r"|^curve/(random|sorted)/batten_de_boor$|^matrix/strands/p3_float/batten$")
QUICK_BUDGET = 120  # seconds; with the overtime, under three minutes
COUNTING = 10  # seconds at most: under valgrind, the few largest benchmarks outlast their timing
OWN_KERNEL = re.compile(r"/batten_(scalar|avx2|avx512|neon)")
# Slow to time, and mostly waiting for memory or outside the kernels.
LITTLE_IN_KERNELS = re.compile(r"^(strands|hammer|interpolate)/")


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def count_quickest(timer: Timer, names: list[str], budget: float) -> dict[str, Pair]:
    """The instructions of as many benchmarks as there is time for."""
    timer.round(dict.fromkeys(names, SLICE))  # to learn which those are
    names = sorted(names, key=timer.calls.__getitem__)
    try:
        counts = count_both(timer.sides, [names] if timer.sliced else [[name] for name in names],
                            min(COUNTING, budget))
    except CannotCount as error:
        note(f"Timing without instruction counts: {error}")
        return {}
    note(f"Counted the instructions of {len(counts)} of {len(names)}; {len(risen(counts))} rose")
    return counts


def prefers_another_to_avx2(binary: Binary) -> bool:
    """A kernel is a contender of its own only where it runs and is not the usual one."""
    chosen = os.environ.get("BATTEN_KERNEL") or "auto"
    return chosen == "auto" and bool(binary.names("/batten_avx2$"))


def doubtful_on_avx2(names: list[str], counts: dict[str, Pair], sliced: bool) -> list[str]:
    """Those whose count rose and, where timing is cheap, those that have no count."""
    doubtful = risen(counts) | {
        name for name in names
        if sliced and name not in counts and not LITTLE_IN_KERNELS.search(name)}
    return [name for name in names if name in doubtful and not OWN_KERNEL.search(name)]


def compare_times(
    sides: list[Binary], names: list[str], arguments: argparse.Namespace
) -> tuple[list[Result], dict[str, Pair]]:
    """Every benchmark is timed, since a slowdown need add no instructions. The counts say which
    deserve a close look. They are AVX2's, so they also say which to time on AVX2 as well."""
    limits = Limits(arguments.threshold, arguments.rounds, arguments.seconds,
                    time.monotonic() + arguments.budget)
    timer = Timer(sides, all(side.has_slices() for side in sides))
    if not timer.sliced:
        note("Timing whole runs, which is noisier: a side has no --slices. Compare revisions.")
    counts: dict[str, Pair] = {}
    if not filecmp.cmp(sides[0].path, sides[1].path, shallow=False):
        serial = [name for name in names if not THREADED.search(name)]
        counts = count_quickest(timer, serial, arguments.budget)
        if all(map(prefers_another_to_avx2, sides)):
            twins = doubtful_on_avx2(serial, counts, timer.sliced)
            counts |= {name + ON_AVX2: counts[name] for name in twins if name in counts}
            names = names + [name + ON_AVX2 for name in twins]
    return time_until_decided(names, risen(counts), timer, limits), counts


def compare_instructions(sides: list[Binary], names: list[str]) -> list[Result]:
    counts = count_both(sides, [[name] for name in names])
    return [summarise(name, [counts[name]]) for name in names]


def compare(arguments: argparse.Namespace) -> Comparison:
    sides = [Binary(obtain(what), arguments.model) for what in (arguments.base, arguments.new)]
    pattern = arguments.filter or ("^model/" if arguments.model else QUICK)
    listed = [side.names(pattern) for side in sides]
    names = [name for name in listed[0] if name in listed[1]]
    unmatched = sorted(set(listed[0]) ^ set(listed[1]))
    if not names:
        fail(f"no benchmark of both sides matches {pattern}")
    if arguments.instructions:
        results = compare_instructions(sides, names)
        return Comparison("instructions", arguments.threshold, results, unmatched)
    results, counts = compare_times(sides, names, arguments)
    return Comparison("ns", arguments.threshold, results, unmatched, counts)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("base", metavar="BASE")
    parser.add_argument("new", metavar="NEW", nargs="?", default=".")
    parser.add_argument("--filter", help="a regular expression for WORKLOAD/CONTENDER")
    parser.add_argument("--model", type=Path, action="append", default=[], metavar="FILE",
                        help="benchmark this file's shapes instead, with each kernel")
    parser.add_argument("--threshold", type=float, default=0.05, help="default 0.05, for 5%%")
    parser.add_argument("--instructions", action="store_true",
                        help="compare callgrind's counts alone")
    parser.add_argument("--json", type=Path, metavar="FILE", help="write the results there too")
    parser.add_argument("--markdown", type=Path, metavar="FILE",
                        help="write a table for a pull request there too")
    parser.add_argument("--rounds", type=int, default=201, help="the most for one benchmark")
    parser.add_argument("--seconds", type=float, default=0.005, help="the least for one run")
    parser.add_argument("--budget", type=float, metavar="SECONDS",
                        help="after which only suspects get further rounds; "
                        f"{QUICK_BUDGET} for the default subset, else no limit")
    arguments = parser.parse_args()
    if arguments.budget is None:
        arguments.budget = math.inf if arguments.filter or arguments.model else QUICK_BUDGET
    if arguments.rounds < FIRST_ROUNDS or not (arguments.seconds > 0 and arguments.threshold >= 0):
        parser.error(f"give {FIRST_ROUNDS} or more rounds, and a positive time and threshold")
    for path in (arguments.json, arguments.markdown):
        if path and (path.is_dir() or not path.parent.is_dir()):
            parser.error(f"cannot write a file at {path}")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    try:
        comparison = compare(arguments)
        print(comparison.text(), flush=True)
        if arguments.json:
            arguments.json.write_text(comparison.json())
        if arguments.markdown:
            arguments.markdown.write_text(comparison.markdown())
        return comparison.status()
    except (OSError, re.error, CannotCount) as error:
        note(str(error))
    except SystemExit:  # from fail(), which has said why
        pass
    except Exception:  # Python's own status for it would read as a slowdown
        traceback.print_exc()
    print("Verdict: NOT COMPARED. The message above says why.")
    return NOT_COMPARED


if __name__ == "__main__":
    raise SystemExit(main())
