#!/usr/bin/python3
"""Runs benchmarks beside their peers, and prints the times and ratios as Markdown.

Every round runs each workload in a new process, its contenders back to back, and then its Python
peers. A busy machine only ever adds time, and more to scalar code than to vectors, so the tables
give the lower quartile over the rounds.
"""

import argparse
import io
import platform
import re
import sys
import time
from pathlib import Path
from typing import Any, Callable

import real_shapes
import tables
from binary import ROOT, Binary, Figures, fail
from chart import chart

Timer = Callable[[float], Figures]
Names = dict[str, list[str]]  # of each workload's benchmarks
Sample = dict[str, Figures]  # by benchmark
DOCS = ROOT / "docs"
PAGE_OF_PART = {"real": "performance.md", "main": "performance.md", "large": "performance.md",
                "matrix": "benchmarks.md"}


def python_timer(name: str, data: dict[str, Any], run: Any) -> Timer:
    expected, got = data["expected"], run.collect(run.timed()).ravel()
    if got.shape != expected.shape or not (
        abs(got - expected).max() <= run.tolerance * abs(expected).max()
    ):
        fail(f"{name} does not return Batten's results")

    def timer(seconds: float) -> Figures:
        calls, elapsed, start = 0, 0.0, time.perf_counter()
        while calls == 0 or elapsed < seconds:
            run.timed()
            calls, elapsed = calls + 1, time.perf_counter() - start
        return {"ns": 1e9 * elapsed / (calls * data["items"][0])}

    return timer


def python_timers(binary: Binary, workload: str, pattern: str) -> dict[str, Timer]:
    import numpy
    import python_peers

    timers = {}
    for takes, contender, prepare in python_peers.PEERS:
        name = f"{workload}/{contender}"
        if re.fullmatch(takes, workload) and re.search(pattern, name):
            stream, data = io.BytesIO(binary.output("--export", workload)), {}
            while heading := stream.readline().decode().split():
                data[heading[0]] = numpy.frombuffer(bytearray(stream.read(8 * int(heading[1]))))
            timers[name] = python_timer(name, data, prepare(data))
    return timers


def python_versions() -> str:
    try:
        import python_peers
    except ImportError as error:
        print(f"No Python peers: {error}", file=sys.stderr)
        return ""
    return python_peers.VERSIONS


def cpu_name() -> str:
    info = Path("/proc/cpuinfo")
    text = info.read_text() if info.exists() else ""
    name, family = (re.search(rf"{key}\s*: (.*)", text) for key in ("model name", "cpu family"))
    return (name[1] if name else platform.machine()) + (f" (family {family[1]})" if family else "")


def workloads_of(binary: Binary, pattern: str) -> Names:
    workloads: Names = {}
    for name in binary.names(pattern):
        workloads.setdefault(name.rpartition("/")[0], []).append(name)
    if not workloads:
        fail(f"no benchmark matches {pattern}")
    return workloads


def parts_for(workload: str) -> int:
    """The first timed pass over a huge, newly mapped buffer can take twice as long as the next."""
    return 2 if re.search("_(16|100)m$|/(16777216|100000000)_", workload) else 1


def lower_quartiles(samples: list[Sample]) -> tables.Workload:
    return {
        name.rpartition("/")[2]: {
            key: sorted(sample[name][key] for sample in samples)[len(samples) // 4] for key in keys}
        for name, keys in samples[0].items()}


def in_rounds(
    workloads: Names, rounds: int, once: Callable[[str, list[str]], Sample]
) -> tables.Run:
    """Rounds go over all the workloads in turn, so that a busy spell touches few of any one's."""
    samples: dict[str, list[Sample]] = {name: [] for name in workloads}
    for _ in range(rounds):
        for workload, names in workloads.items():
            samples[workload].append(once(workload, names))
    return {name: lower_quartiles(taken) for name, taken in samples.items()}


def measure(binary: Binary, pattern: str, rounds: int, seconds: float) -> tuple[tables.Run, str]:
    """The figures, and a line that says on what."""
    workloads, versions = workloads_of(binary, pattern), python_versions()
    timers = {name: python_timers(binary, name, pattern) if versions else {} for name in workloads}
    context: dict[str, Any] = {}

    def once(workload: str, names: list[str]) -> Sample:
        figures, reported = binary.measure(names, seconds, "--frames", parts=parts_for(workload))
        context.update(reported)
        return {**figures, **{name: timer(seconds) for name, timer in timers[workload].items()}}

    run = in_rounds(workloads, rounds, once)
    peers = ", ".join(filter(None, [context["peers"], versions])) or "none"
    return run, (f"{cpu_name()}, {context['num_cpus']} cores. Batten {context['batten']}, "
                 f"{context['compiler']}.\nPeers: {peers}.")


def measure_matrix(binary: Binary) -> tables.Run:
    """One round finds each cell's close contenders. Cells that then lie near a limit are measured
    afresh in more rounds, up to twice, and the last figures stand."""
    def run_cells(cells: Names, rounds: int, seconds: float) -> tables.Run:
        # On a million control points, peers take 0.1 s to warm the last-level cache.
        return in_rounds(cells, rounds, lambda cell, names: binary.measure(
            names, 0.1 if "/1000000_" in cell else seconds, parts=parts_for(cell))[0])

    first = run_cells(workloads_of(binary, "^matrix/"), 1, 0.002)
    cells = {cell: [f"{cell}/{name}" for name in tables.close_contenders(figures)]
             for cell, figures in first.items()}
    run = run_cells(cells, 5, 0.003)
    for rounds in (11, 25):
        doubtful = {cell: names for cell, names in cells.items() if tables.near_a_limit(run[cell])}
        run.update(run_cells(doubtful, rounds, 0.005))
    return run


def measure_real_shapes(binary: Binary) -> str:
    program = binary.path.with_name(real_shapes.PROGRAM.name)
    return real_shapes.summary(real_shapes.beside_avx2(
        lambda kernel: real_shapes.measure(program, "", real_shapes.corpus(), kernel)))


def redraw_page(binary: Binary, parts: list[str]) -> None:
    """Replaces what stands between <!-- PART --> and <!-- end -->."""
    for part in parts:
        if part == "matrix":
            run = measure_matrix(binary)
            text = tables.matrix_summary(run)
            print(tables.details({name: w for name, w in run.items() if tables.near_a_limit(w)}))
        elif part == "real":
            text = measure_real_shapes(binary)
        elif part == "large":
            text = tables.overview(measure(binary, "^large/", 3, 0.02)[0])
        else:
            run, setting = measure(binary, "^(?!matrix/|large/)", 9, 0.02)
            text = "\n\n".join([setting, tables.overview(run), tables.variants(run)])
            (DOCS / "images" / "performance.svg").write_text(chart(run))
        page = DOCS / PAGE_OF_PART[part]
        old = page.read_text()
        found = re.search(rf"(?s)<!-- {part} -->\n(.*?)<!-- end -->", old)
        if not found:
            fail(f"{page} has no <!-- {part} --> to put this in:\n\n{text}")
        page.write_text(f"{old[:found.start(1)]}{text}\n{old[found.end(1):]}")


def main() -> None:
    parts = list(PAGE_OF_PART)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="?", help="a regular expression for WORKLOAD/CONTENDER, "
                        "such as curve/random/; the default leaves out matrix/ and large/")
    parser.add_argument("--model", type=Path, action="append", default=[], metavar="FILE",
                        help="benchmark this file's shapes instead, with each kernel")
    parser.add_argument("--docs", nargs="*", choices=parts,
                        help="redraw the manual's figures, or those parts of them")
    parser.add_argument("--binary", type=Path, default=ROOT / "build" / "batten_bench")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=0.02,
                        help="the least time for one benchmark in one round")
    arguments = parser.parse_args()
    if arguments.rounds < 1 or not arguments.seconds > 0:
        parser.error("--rounds and --seconds must be positive")
    if not arguments.binary.is_file():
        parser.error(f"{arguments.binary} is missing: build the target batten_bench")
    binary = Binary(arguments.binary, arguments.model)
    if arguments.docs is not None:
        return redraw_page(binary, arguments.docs or parts)
    pattern = arguments.filter or ("^model/" if arguments.model else "^(?!matrix/|large/)")
    run, setting = measure(binary, pattern, arguments.rounds, arguments.seconds)
    print(f"{tables.details(run)}\n\n{setting}")


if __name__ == "__main__":
    main()
