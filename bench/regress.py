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
import statistics
import subprocess
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path

from binary import ROOT, Binary, fail

QUICK = r"^(?!matrix/|large/).*/batten$"
RISK = 0.001  # that an interval misses the true ratio
FIRST_ROUNDS = 11  # the fewest whose extremes make such an interval
PARTS = 10  # of one run; a busy machine often leaves one of them alone
DISTURBED = 1.2  # a round's two times multiplied, over those of a quiet round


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
    run("cmake", "-S", source, "-B", folder, "-DBATTEN_BENCH_PEERS=OFF", "-DBATTEN_BENCH_FLAGS=",
        "-DBATTEN_UNIT_TESTS=OFF", "-DBATTEN_EXAMPLES=OFF")
    run("cmake", "--build", folder, "--target", "batten_bench", "--parallel", os.cpu_count())
    return folder / "batten_bench"


def quiet_rounds(pairs: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """Leaves out those that a busy spell slowed. It treats both sides alike, so adds no bias."""
    ranked = sorted(pairs, key=math.prod)
    most = DISTURBED * math.prod(ranked[len(ranked) // 10])
    return [pair for i, pair in enumerate(ranked) if i < FIRST_ROUNDS or math.prod(pair) <= most]


def summarise(name: str, pairs: list[tuple[float, float]]) -> Result:
    """The median ratio, with the sign test's interval, which assumes nothing about the noise."""
    rounds, pairs = len(pairs), quiet_rounds(pairs)
    ratios, n = sorted(new / base for base, new in pairs), len(pairs)
    cut = 0
    while 2 * sum(math.comb(n, k) for k in range(cut + 2)) <= RISK * 2**n:
        cut += 1
    base, new = (statistics.median(side) for side in zip(*pairs))
    return Result(name, base, new, statistics.median(ratios), ratios[cut], ratios[-1 - cut], rounds)


def compare_times(
    sides: list[Binary], names: list[str], arguments: argparse.Namespace
) -> list[Result]:
    """A round runs each side in a new process, back to back and in random order. A benchmark stays
    in until its interval lies wholly on one side of the threshold."""
    pairs: dict[str, list[tuple[float, float]]] = {name: [] for name in names}
    for done in range(1, arguments.rounds + 1):
        for name in names:
            runs = {side: sides[side].measure([name], arguments.seconds, parts=PARTS)[0][name]
                    for side in random.sample([0, 1], 2)}
            pairs[name].append((runs[0]["ns"], runs[1]["ns"]))
        if done >= FIRST_ROUNDS:
            results = [summarise(name, pairs[name]) for name in names]
            names = [r.name for r in results if r.low <= 1 + arguments.threshold < r.high]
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
    arguments = parser.parse_args()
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
