"""Runs batten_bench."""

import json
import os
import re
import subprocess
import sys
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NoReturn

ROOT = Path(__file__).resolve().parents[1]
Figures = dict[str, float]  # "ns" an item, and the benchmark's counters
COUNTERS = ("items", "peak_mb", "frame_median_ms", "frame_p99_ms")


def fail(message: str) -> NoReturn:
    """With status 2, since 1 means a slowdown."""
    print(message, file=sys.stderr)
    sys.exit(2)


def plain_name(name: str) -> str:
    return name.removesuffix("/real_time")


def exactly(name: str) -> str:
    return "^" + re.sub(r"([][.*+?^$(){}|\\])", r"\\\1", name) + "/real_time$"


@dataclass
class Binary:
    path: Path
    models: list[Path] = field(default_factory=list)
    settings: dict[str, str] = field(default_factory=dict)  # added to the environment

    def with_settings(self, **settings: str) -> "Binary":
        return replace(self, settings={**self.settings, **settings})

    def environment(self) -> dict[str, str]:
        return {**os.environ, **self.settings}

    def command(self, *arguments: str) -> list[str]:
        models = [word for model in self.models for word in ("--model", str(model))]
        return [str(self.path.resolve()), *models, *arguments]

    def output(self, *arguments: str) -> bytes:
        done = subprocess.run(self.command(*arguments), capture_output=True,
                              env=self.environment())
        if done.returncode:
            failures = re.findall(r'"run_name": "(.*?)"[^}]*"error_message": "(.*?)"',
                                  done.stdout.decode(errors="replace"))
            fail("\n".join([f"{self.path} failed: {done.stderr.decode(errors='replace')}",
                            *(": ".join(pair) for pair in failures)]))
        return done.stdout

    def has_slices(self) -> bool:
        """Whether it takes --slices, and several names after --count. That of 0.1 does not."""
        return b"--slices" in subprocess.run(self.command("--help"), capture_output=True).stdout

    def names(self, pattern: str) -> list[str]:
        """Each is WORKLOAD/CONTENDER. `pattern` is one of Python's regular expressions."""
        listed = self.output("--benchmark_list_tests").decode().splitlines()
        return [name for name in map(plain_name, listed) if re.search(pattern, name)]

    def repetitions(
        self, names: list[str], seconds: float, *options: str, parts: int = 1
    ) -> tuple[list[dict[str, Any]], dict[str, Any]]:
        """In one new process: Google Benchmark's row for each part of each, and its context."""
        output = json.loads(self.output(
            *options, "--benchmark_filter=" + "|".join(map(exactly, names)),
            f"--benchmark_min_time={seconds / parts}", f"--benchmark_repetitions={parts}",
            "--benchmark_format=json"))
        rows = [row for row in output["benchmarks"] if row.get("run_type") != "aggregate"]
        return rows, output["context"]

    def measure(
        self, names: list[str], seconds: float, *options: str, parts: int = 1
    ) -> tuple[dict[str, Figures], dict[str, Any]]:
        """In one new process: each benchmark's figures, and the context that the binary reports.
        The time goes in `parts`, of which the fastest counts."""
        rows, context = self.repetitions(names, seconds, *options, parts=parts)
        figures = {
            plain_name(row["name"]): {
                "ns": 1e9 / row["items_per_second"],
                **{key: row[key] for key in COUNTERS if key in row},
            }
            for row in sorted(rows, key=lambda row: float(row["items_per_second"]))
        }
        return figures, context
