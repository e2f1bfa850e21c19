"""Counts the instructions of benchmarks with callgrind, whatever else the machine is doing."""

import math
import os
import re
import shutil
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from binary import Binary
from ratios import Pair


class CannotCount(Exception):
    pass


def name_under_valgrind(name: str) -> str:
    """Valgrind hides AVX-512, so AVX2 is the usual kernel there, which names leave out."""
    chosen = os.environ.get("BATTEN_KERNEL") or "auto"
    return name.replace("/batten_avx2", "/batten") if chosen == "auto" else name


def count_in_one_process(binary: Binary, names: list[str], deadline: float) -> dict[str, int]:
    """As many of them as there is time for."""
    seconds = deadline - time.monotonic()
    if seconds <= 0:
        return {}
    with tempfile.TemporaryDirectory() as folder:
        try:
            done = subprocess.run(
                ["valgrind", "--quiet", "--vgdb=no", "--tool=callgrind",
                 "--toggle-collect=counted_run", "--dump-after=counted_run",
                 f"--callgrind-out-file={folder}/counts",
                 *binary.command("--count", *map(name_under_valgrind, names))],
                env=binary.with_settings(OMP_NUM_THREADS="1", TMPDIR=folder).environment(),
                capture_output=True, timeout=None if math.isinf(seconds) else seconds)
        except subprocess.TimeoutExpired:
            return read_dumps(Path(folder), names)
        counts = read_dumps(Path(folder), names)
    if b"Illegal opcode" in done.stderr:
        raise CannotCount("valgrind cannot run this build's -march=native code: compare revisions, "
                          "or configure it with -DBATTEN_BENCH_FLAGS=")
    if done.returncode:
        raise CannotCount(f"{binary.path} failed under valgrind: "
                          + done.stderr.decode(errors="replace").strip()[-4000:])
    for name in names:
        if name not in counts:
            raise CannotCount(f"callgrind counted nothing in {name}")
    return counts


def read_dumps(folder: Path, names: list[str]) -> dict[str, int]:
    """Callgrind numbers them from 1. The totals come last, so a dump that was cut off has none."""
    counts = {}
    for number, name in enumerate(names, 1):
        dump = folder / f"counts.{number}"
        text = dump.read_text(errors="replace") if dump.exists() else ""
        if total := re.search(r"^totals: ([1-9]\d*)\n", text, re.MULTILINE):
            counts[name] = int(total[1])
    return counts


def count_both(
    sides: list[Binary], processes: list[list[str]], seconds: float = math.inf
) -> dict[str, Pair]:
    """The benchmarks that both sides got through in that time. Each list shares a process."""
    if not shutil.which("valgrind"):
        raise CannotCount("valgrind is not installed")
    deadline = time.monotonic() + seconds

    def count(binary: Binary) -> dict[str, int]:
        return {name: total for names in processes
                for name, total in count_in_one_process(binary, names, deadline).items()}

    with ThreadPoolExecutor(2) as pool:
        base, new = pool.map(count, sides)
    return {name: (base[name], new[name]) for name in base if name in new}
