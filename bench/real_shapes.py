#!/usr/bin/python3
"""Times Batten on the splines of real IGES files, each against the peer that is fastest on it.

The files are those in and below the folder given, or $BATTEN_CORPUS. With neither, a seeded mix
stands in. Ratios are geometric means over the splines.
"""

import argparse
import math
import os
import statistics
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Callable, Iterable, Optional

import tables
from binary import ROOT, fail

PROGRAM = ROOT / "build" / "batten_real_shapes"
MOST_SPLINES, ROUNDS = 500, 5


@dataclass
class Spline:
    form: str
    workload: tables.Workload = field(default_factory=dict)
    left_out: set[str] = field(default_factory=set)  # peers that failed, or gave other results


@dataclass
class Measurement:
    kernel: str = ""
    source: str = ""
    rows: dict[str, dict[str, Spline]] = field(default_factory=dict)


def corpus() -> Optional[Path]:
    folder = Path(os.environ.get("BATTEN_CORPUS") or "/nonexistent")
    return folder if folder.is_dir() else None


def add_round(into: Measurement, command: list[str], kernel: Optional[str]) -> list[str]:
    """Keeps each contender's fastest time, and returns how many curves and surfaces there are.
    The kernel is set for the process, as creation takes no options."""
    environment = {**os.environ, **({"BATTEN_KERNEL": kernel} if kernel else {})}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    if done.returncode:
        fail(done.stderr)
    if not into.rows:
        sys.stderr.write(done.stderr)  # the splines that were left out
    heading, *lines = (line.split("\t") for line in done.stdout.splitlines())
    into.kernel = heading[0]
    for row, name, form, contender, ns in lines:
        spline = into.rows.setdefault(row, {}).setdefault(name, Spline(form))
        if math.isnan(float(ns)):
            spline.left_out.add(contender)
        else:
            figures = spline.workload.setdefault(contender, {"ns": math.inf})
            figures["ns"] = min(figures["ns"], float(ns))
    return heading[1:]


def measure(
    program: Path, pattern: str, folder: Optional[Path], kernel: Optional[str] = None,
    most: int = MOST_SPLINES, rounds: int = ROUNDS,
) -> Measurement:
    if not program.is_file():
        fail(f"{program} is missing: build the target batten_real_shapes")
    command = [str(program.resolve()), pattern, str(most), *([str(folder)] if folder else [])]
    measurement = Measurement()
    for _ in range(rounds):
        curves, surfaces = map(int, add_round(measurement, command, kernel))
    if not measurement.rows:
        fail(f"no row matches '{pattern}', or there are no splines for it")
    measurement.source = (
        f"Drawn from the {curves:,} curves and {surfaces:,} surfaces of real IGES files."
        if folder else "A seeded mix, for want of real files.")
    return measurement


def leads(
    splines: Iterable[Spline], lead: Callable[[tables.Workload], Optional[float]]
) -> list[float]:
    return [ratio for spline in splines if (ratio := lead(spline.workload))]


def mean(ratios: list[float]) -> str:
    return tables.times(statistics.geometric_mean(ratios)) if ratios else ""


def summary_row(splines: list[Spline]) -> list[str]:
    over_libraries = leads(splines, tables.lead)
    over_loop = leads(splines, tables.lead_over_loop)
    own = [spline.workload["batten"]["ns"] for spline in splines]
    peers = [s.workload[peer]["ns"] for s in splines if (peer := tables.fastest_peer(s.workload))]
    return [
        str(len(splines)), tables.duration(statistics.geometric_mean(own)), mean(over_libraries),
        tables.times(sum(peers) / sum(own)), tables.times(min(over_libraries, default=None)),
        mean(over_loop), tables.times(min(over_loop, default=None)),
        mean(leads(splines, tables.lead_over_all)) if over_loop else ""]


SUMMARY = ["Splines", "Batten", "Over fastest library", "In total", "Worst", "Over plain loop",
           "Worst", "Over fastest of all"]


def summary(measurements: list[Measurement]) -> str:
    text = tables.table(
        ["Row", "Kernel", *SUMMARY],
        ([row, m.kernel, *summary_row(list(m.rows[row].values()))]
         for row in sorted(measurements[0].rows) for m in measurements))
    notes = [measurements[0].source]
    for row, splines in sorted(measurements[0].rows.items()):
        failed = [peer for spline in splines.values() for peer in spline.left_out]
        if failed:
            counts = ", ".join(f"{peer} on {failed.count(peer)}" for peer in sorted(set(failed)))
            notes.append(f"Peers that failed or gave other results in {row}: {counts}.")
    return text + "\n\n" + "\n".join(notes)


def by_form(measurement: Measurement) -> str:
    groups: dict[tuple[str, str], list[Spline]] = {}
    for row, splines in measurement.rows.items():
        for spline in splines.values():
            groups.setdefault((row, spline.form), []).append(spline)
    ranked = sorted(groups.items(), key=lambda group: (group[0][0], -len(group[1])))
    return tables.table(
        ["Row", "Degree (p) and points (n)", *SUMMARY, "Fastest library"],
        ([*key, *summary_row(splines),
          statistics.mode(tables.fastest_peer(spline.workload) for spline in splines)]
         for key, splines in ranked))


def beside_avx2(measure_with: Callable[[Optional[str]], Measurement]) -> list[Measurement]:
    """AVX2 first where it is not the default, and then the default."""
    default = measure_with(None)
    return [measure_with("avx2"), default] if default.kernel == "avx512" else [default]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="?", default="", help="a regular expression for the rows")
    parser.add_argument("--files", type=Path, default=corpus(), metavar="FOLDER")
    parser.add_argument("--kernel", help="only this one; otherwise the default, and AVX2")
    parser.add_argument("--forms", action="store_true", help="a line for each degree and size too")
    parser.add_argument("--most", type=int, default=MOST_SPLINES,
                        help="of more curves, or surfaces, than this, a seeded sample is timed")
    parser.add_argument("--rounds", type=int, default=ROUNDS)
    parser.add_argument("--binary", type=Path, default=PROGRAM)
    arguments = parser.parse_args()
    if arguments.rounds < 1 or arguments.most < 1:
        parser.error("--rounds and --most must be positive")

    def measure_with(kernel: Optional[str]) -> Measurement:
        return measure(arguments.binary, arguments.filter, arguments.files, kernel, arguments.most,
                       arguments.rounds)

    taken = [measure_with(arguments.kernel)] if arguments.kernel else beside_avx2(measure_with)
    if arguments.forms:
        print(by_form(taken[0]), end="\n\n")
    print(summary(taken))


if __name__ == "__main__":
    main()
