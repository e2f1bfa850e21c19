#!/usr/bin/python3
"""Runs the benchmarks and prints a Markdown table of times and ratios.

Every round runs each benchmark once, in a new order and a new process, and then the Python peers.
The table gives the medians over the rounds.
"""

import argparse
import json
import platform
import re
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from typing import Any, Callable, Optional

Figures = dict[str, float]  # "ns" a point and, for some workloads, frame times
Timer = Callable[[float], Figures]
FRAME_FIGURES = ("frame_median_ms", "frame_p99_ms")
TOLERANCE = 1e-11  # of the largest value, as in main.cpp


def run_binary(binary: Path, *arguments: str) -> str:
    done = subprocess.run([binary.resolve(), *arguments], stdout=subprocess.PIPE, text=True)
    if done.returncode:
        failures = re.findall(r'"run_name": "(.*?)"[^}]*"error_message": "(.*?)"', done.stdout)
        sys.exit("\n".join([f"{binary} failed", *(": ".join(pair) for pair in failures)]))
    return done.stdout


def plain_name(name: str) -> str:
    return name.removesuffix("/real_time")


def python_timer(name: str, data: dict[str, Any], run: Any) -> Timer:
    expected, got = data["expected"], run.collect(run.timed()).ravel()
    if got.shape != expected.shape or not (
        abs(got - expected).max() <= TOLERANCE * abs(expected).max()
    ):
        sys.exit(f"{name} does not return Batten's results")

    def timer(seconds: float) -> Figures:
        calls, elapsed, start = 0, 0.0, time.perf_counter()
        while calls == 0 or elapsed < seconds:
            run.timed()
            calls, elapsed = calls + 1, time.perf_counter() - start
        return {"ns": 1e9 * elapsed / (calls * data["items"][0])}

    return timer


def python_timers(
    binary: Path, workloads: list[str], pattern: str
) -> tuple[dict[str, Timer], list[str]]:
    """The Python peers that the filter selects, and their versions."""
    try:
        import numpy
        import python_peers
    except ImportError as error:
        print(f"No Python peers: {error}", file=sys.stderr)
        return {}, []
    timers = {}
    for workload in workloads:
        for takes, contender, prepare in python_peers.PEERS:
            name = f"{workload}/{contender}"
            if re.fullmatch(takes, workload) and re.search(pattern, f"{name}/real_time"):
                exported = json.loads(run_binary(binary, "--export", workload))
                data = {key: numpy.array(values, float) for key, values in exported.items()}
                timers[name] = python_timer(name, data, prepare(data))
    return timers, [python_peers.VERSIONS]


def native_round(
    binary: Path, pattern: str, seconds: float
) -> tuple[dict[str, Figures], dict[str, Any]]:
    """Each benchmark's figures, and the context that the binary reports."""
    output = json.loads(run_binary(
        binary, f"--benchmark_filter={pattern}", f"--benchmark_min_time={seconds}",
        "--benchmark_enable_random_interleaving=true", "--benchmark_format=json"))
    figures = {
        plain_name(row["name"]): {
            "ns": 1e9 / row["items_per_second"],
            **{key: row[key] for key in FRAME_FIGURES if key in row},
        }
        for row in output["benchmarks"]
    }
    return figures, output["context"]


def ratio(over: Optional[float], under: Optional[float]) -> str:
    return f"{over / under:.2f}×" if over and under else ""


def is_peer(contender: str) -> bool:
    return not contender.startswith("batten") and contender != "floor"


def workload_rows(workload: str, figures: dict[str, Figures]) -> list[list[str]]:
    times = {contender: values["ns"] for contender, values in figures.items()}
    best_peer = min((ns for contender, ns in times.items() if is_peer(contender)), default=None)
    rows: list[list[str]] = []
    for contender in sorted(times, key=lambda name: (is_peer(name), name)):
        ns, ours = times[contender], contender.startswith("batten")
        frames = [figures[contender].get(key) for key in FRAME_FIGURES]
        rows.append([
            "" if rows else workload, contender, f"{ns:.2f}",
            ratio(best_peer, ns) if contender != "floor" else "",
            ratio(times.get("batten"), ns) if ours and contender != "batten" else "",
            ratio(ns, times.get("floor")) if ours else "",
            ", ".join(f"{ms:.2f}" for ms in frames if ms is not None),
        ])
    return rows


def print_table(rows: list[list[str]]) -> None:
    header = ["Workload", "Contender", "ns a point", "Speed over fastest peer",
              "Speed over batten", "Time over floor", "Frame ms: median, 99%"]
    columns = [column for column in zip(header, *rows) if any(column[1:])]
    padded = []
    for index, column in enumerate(columns):
        width = max(map(len, column))
        cells = [cell.ljust(width) if index < 2 else cell.rjust(width) for cell in column]
        padded.append([cells[0], "-" * (width - 1) + ("-" if index < 2 else ":"), *cells[1:]])
    for line in zip(*padded):
        print("| " + " | ".join(line) + " |")


def cpu_name() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    return found[1] if found else platform.machine()


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("filter", nargs="?", default=".",
                        help="a regular expression for WORKLOAD/CONTENDER, such as curve/random/")
    parser.add_argument("--binary", type=Path,
                        default=Path(__file__).resolve().parents[1] / "build" / "batten_bench")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--seconds", type=float, default=0.02,
                        help="the least time for one benchmark in one round")
    arguments = parser.parse_args()
    if arguments.rounds < 1 or not arguments.seconds > 0:
        parser.error("--rounds and --seconds must be positive")
    if not arguments.binary.is_file():
        parser.error(f"{arguments.binary} is missing: build the target batten_bench")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    binary, pattern, seconds = arguments.binary, arguments.filter, arguments.seconds
    names = run_binary(binary, "--benchmark_list_tests", f"--benchmark_filter={pattern}").split()
    workloads = list(dict.fromkeys(plain_name(name).rpartition("/")[0] for name in names))
    timers, versions = python_timers(binary, workloads, pattern)

    samples: dict[str, list[Figures]] = defaultdict(list)
    for _ in range(arguments.rounds):
        figures, context = native_round(binary, pattern, seconds)
        figures.update({name: timer(seconds) for name, timer in timers.items()})
        for name, values in figures.items():
            samples[name].append(values)

    medians: dict[str, dict[str, Figures]] = {workload: {} for workload in workloads}
    for name, rounds in samples.items():
        workload, _, contender = name.rpartition("/")
        medians[workload][contender] = {
            key: statistics.median(values[key] for values in rounds) for key in rounds[0]
        }
    print_table([row for item in medians.items() for row in workload_rows(*item)])
    peers = ", ".join(filter(None, [context["peers"], *versions])) or "none"
    print(f"\n{cpu_name()}, {context['num_cpus']} cores. Batten {context['batten']}, "
          f"{context['compiler']}. Peers: {peers}. Medians of {arguments.rounds} rounds.")


if __name__ == "__main__":
    main()
