#!/usr/bin/python3
"""Did this change make it slower, and where?

BASE and NEW are each a git revision, a build folder or a batten_bench program; "." is the working
tree. The exit status is 1 for a slowdown that is both significant and above the threshold, and 2
if the comparison could not be made.
"""

import argparse
import json
import math
import os
import random
import re
import shutil
import subprocess
import tempfile
import time
from dataclasses import asdict
from pathlib import Path

from binary import ROOT, Binary, fail
from ratios import FIRST_ROUNDS, RISK, Result, summarise

# Left out too: slow benchmarks whose code a quicker one runs.
QUICK = r"^(?!matrix/|large/|image/enlarge_grey/|strands/8_points/).*/batten$"
QUICK_BUDGET = 60  # seconds
PARTS = 10  # of one run; a busy machine often leaves one of them alone
FEW_PARTS = 3  # where a single call outlasts a whole run
SHARING = 8  # brief benchmarks in one process, whose start takes longer than they do


def run(*command: object, feed: bytes = b"") -> bytes:
    done = subprocess.run(list(map(str, command)), input=feed, capture_output=True)
    if b"Illegal opcode" in done.stderr:
        fail("valgrind cannot run this build's -march=native code: compare revisions, or "
             "configure it with -DBATTEN_BENCH_FLAGS=")
    if done.returncode:
        fail(f"{' '.join(map(str, command))} failed:\n"
             + (done.stdout + done.stderr).decode(errors="replace")[-4000:])
    return done.stdout


def obtain(what: str) -> Path:
    """Revisions are built under build-regress/, and kept for the next time."""
    for path in (Path(what), Path(what) / "batten_bench"):
        if path.is_file():
            return path
    source, folder = ROOT, ROOT / "build-regress" / "working-tree"
    if what != ".":
        commit = run("git", "-C", ROOT, "rev-parse", "--verify", what + "^{commit}").decode()
        folder = folder.with_name(commit[:12])
        source = folder / "source"
        source.mkdir(parents=True, exist_ok=True)
        run("tar", "-xC", source, feed=run("git", "-C", ROOT, "archive", commit.strip()))
    print(f"Building {what}", flush=True)
    # Aligned, a function keeps its speed when a change elsewhere moves it.
    run("cmake", "-S", source, "-B", folder, "-DBATTEN_BENCH_PEERS=OFF", "-DBATTEN_BENCH_FLAGS=",
        "-DBATTEN_UNIT_TESTS=OFF", "-DBATTEN_EXAMPLES=OFF", "-DCMAKE_C_FLAGS=-falign-functions=64")
    run("cmake", "--build", folder, "--target", "batten_bench", "--parallel", os.cpu_count())
    return folder / "batten_bench"


def processes(calls: dict[str, float], seconds: float) -> list[tuple[list[str], int]]:
    """Which benchmarks share a process, and in how many parts they run. `calls` has the seconds
    that one call of each takes. The company changes every round, and the heap's layout with it."""
    brief = [name for name, call in calls.items() if call <= seconds / PARTS]
    random.shuffle(brief)
    return ([(brief[i:i + SHARING], PARTS) for i in range(0, len(brief), SHARING)]
            + [([name], PARTS if call <= seconds else FEW_PARTS)
               for name, call in calls.items() if name not in brief])


def compare_times(
    sides: list[Binary], names: list[str], arguments: argparse.Namespace
) -> list[Result]:
    """A round runs each side in a new process, back to back and in random order. A benchmark stays
    in until its interval lies wholly on one side of the threshold, or the budget is spent and its
    ratio is no cause for suspicion."""
    deadline = time.monotonic() + arguments.budget
    pairs: dict[str, list[tuple[float, float]]] = {name: [] for name in names}
    calls = dict.fromkeys(names, arguments.seconds)
    for done in range(1, arguments.rounds + 1):
        for group, parts in processes({name: calls[name] for name in names}, arguments.seconds):
            runs = {side: sides[side].measure(group, arguments.seconds, parts=parts)[0]
                    for side in random.sample([0, 1], 2)}
            for name in group:
                pairs[name].append((runs[0][name]["ns"], runs[1][name]["ns"]))
                calls[name] = 1e-9 * runs[0][name]["ns"] * runs[0][name].get("items", 1)
        if done >= FIRST_ROUNDS:
            suspect = 1 + arguments.threshold / 2 if time.monotonic() > deadline else 0
            results = [summarise(name, pairs[name]) for name in names]
            names = [r.name for r in results
                     if r.low <= 1 + arguments.threshold < r.high and r.ratio > suspect]
    return [summarise(*item) for item in pairs.items()]


def instructions(binary: Binary, name: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        counts = Path(folder) / "counts"
        run("env", "OMP_NUM_THREADS=1", "valgrind", "--tool=callgrind",
            "--toggle-collect=counted_run", f"--callgrind-out-file={counts}",
            *binary.command("--count", name))
        total = re.search(r"^(?:summary|totals): ([1-9]\d*)", counts.read_text(), re.MULTILINE)
    return float(total[1]) if total else fail(f"callgrind counted nothing in {name}")


def compare_instructions(sides: list[Binary], names: list[str]) -> list[Result]:
    if not shutil.which("valgrind"):
        fail("--instructions needs valgrind")
    return [summarise(name, [(instructions(sides[0], name), instructions(sides[1], name))])
            for name in names]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("base", metavar="BASE")
    parser.add_argument("new", metavar="NEW", nargs="?", default=".")
    parser.add_argument("--filter", help="a regular expression for WORKLOAD/CONTENDER")
    parser.add_argument("--model", type=Path, action="append", default=[], metavar="FILE",
                        help="benchmark this file's shapes instead, with each kernel")
    parser.add_argument("--threshold", type=float, default=0.05, help="default 0.05, for 5%%")
    parser.add_argument("--instructions", action="store_true", help="count with callgrind")
    parser.add_argument("--json", type=Path, metavar="FILE", help="write the results there too")
    parser.add_argument("--rounds", type=int, default=61, help="the most for one benchmark")
    parser.add_argument("--seconds", type=float, default=0.005, help="the least for one run")
    parser.add_argument("--budget", type=float, metavar="SECONDS",
                        help="after which only suspects get further rounds; "
                        f"{QUICK_BUDGET} for the default subset, else no limit")
    arguments = parser.parse_args()
    if arguments.budget is None:
        arguments.budget = math.inf if arguments.filter or arguments.model else QUICK_BUDGET
    if arguments.rounds < FIRST_ROUNDS or not (arguments.seconds > 0 and arguments.threshold >= 0):
        parser.error(f"give {FIRST_ROUNDS} or more rounds, and a positive time and threshold")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    sides = [Binary(obtain(what), arguments.model) for what in (arguments.base, arguments.new)]
    pattern = arguments.filter or ("^model/" if arguments.model else QUICK)
    listed = [side.names(pattern) for side in sides]
    names = [name for name in listed[0] if name in listed[1]]
    unmatched = sorted(set(listed[0]) ^ set(listed[1]))
    if not names:
        fail(f"no benchmark of both sides matches {pattern}")
    results = (compare_instructions(sides, names) if arguments.instructions
               else compare_times(sides, names, arguments))

    unit = "instructions" if arguments.instructions else "ns"
    width = max(map(len, names))
    print(f"{unit:{width}} {'base':>12} {'new':>12}  ratio  {1 - RISK:.1%} interval")
    for r in results:
        print(f"{r.name:{width}} {r.base:12.2f} {r.new:12.2f}  {r.ratio:.3f}  "
              f"{r.low:.3f} to {r.high:.3f}  {r.verdict(arguments.threshold)}")
    for name in unmatched:
        print(f"{name} is on one side only")
    if arguments.json:
        rows = [{**asdict(r), "verdict": r.verdict(arguments.threshold)} for r in results]
        arguments.json.write_text(json.dumps(
            {"unit": unit, "threshold": arguments.threshold, "benchmarks": rows,
             "unmatched": unmatched}, indent=1) + "\n")
    return any(r.verdict(arguments.threshold) == "slower" for r in results)


if __name__ == "__main__":
    try:
        raise SystemExit(int(main()))
    except (OSError, re.error) as error:
        fail(str(error))
