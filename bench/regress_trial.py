#!/usr/bin/python3
"""Tries regress.py's default run beside a process that loads a core in random bursts.

It must catch 10% planted in each of five kernels, and pass five builds whose code has only moved.
The plants are made in a copy of the working tree, and need x86-64 with AVX2.
"""

import argparse
import json
import math
import multiprocessing
import random
import shutil
import struct
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from binary import ROOT, Binary, fail
from builds import build, run
from ratios import FIRST_ROUNDS, Result, summarise
from timing import ON_AVX2, Timer
from verdict import PASSED, SLOWER, change

COST, COST_ERROR = 0.10, 0.015  # of a plant, as a share of its benchmark's time
OBVIOUS = 1.5  # a ratio beyond any noise
LONGEST_DELAY = 1 << 32  # tens of milliseconds a call
MOST_TUNINGS = 12
WIDEST, MOST_ROUNDS = 0.08, 150  # of the interval of a measured cost, and to get it
MOST_SECONDS = 180  # for one run
BURST = (0.05, 2.0)  # the seconds of a burst, and of a lull
BURST_BYTES = 1 << 24  # which it copies, to upset the caches too
MARK = b"planted delay:"  # followed in the program by the delay, in 256ths of a step

# With -pg -mfentry, each function of a file calls this first. So a plant needs no line of a kernel.
HOOK = r"""
asm(R"(
  .pushsection .data
  .ascii "{mark}"
delay: .quad 0
  .balign 64
owed: .quad 0
  .popsection
  .pushsection .text
  .balign 64
  .globl __fentry__
__fentry__:
  push %rax
  mov owed(%rip), %rax
  add delay(%rip), %rax
  jmp 2f
1:{step}
2:sub $256, %rax
  jns 1b
  add $256, %rax
  mov %rax, owed(%rip)
  pop %rax
  ret
  .popsection
)");
"""
WORK = ".rept 32; nop; .endr"
STALL = "pause; pause; pause; pause"  # hundreds of cycles in next to no instructions
PADDING = 'asm(".pushsection .text; .skip {0}; .popsection; .pushsection .data; .skip {0}; "\n' \
    '".popsection");\n'


@dataclass
class Plant:
    source: str  # in kernels/vector
    benchmark: str
    step: str = WORK
    only_in: str = ""  # an instruction set


PLANTS = {
    "grid": Plant("grid.c", "surface/grid/batten"),
    "horner": Plant("horner.c", "curve/sorted/batten", only_in="avx512"),
    "surface": Plant("surface.c", "surface/scattered/batten", only_in="avx2"),
    "sparse": Plant("sparse.c", "subdivision/catmull_clark/batten", step=STALL),
    "strands": Plant("strands.c", "strands/16_points/batten"),
}
MOVES = {f"moved_{size}": size for size in (64, 448, 1344, 2880, 70000)}  # bytes


def has_avx512() -> bool:
    return "avx512vl" in Path("/proc/cpuinfo").read_text()


def row_of(plant: Plant) -> str:
    return plant.benchmark + (ON_AVX2 if plant.only_in == "avx2" and has_avx512() else "")


def copy_working_tree(source: Path) -> None:
    listed = run("git", "-C", ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard")
    for name in listed.decode().split("\0"):
        if (ROOT / name).is_file():
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, source / name)


def build_with(source: Path, code: str, cmake: str = "") -> bytes:
    """The program, with `code` linked in before the library and `cmake` applied to the kernels."""
    lists = source / "kernels" / "CMakeLists.txt"
    original = lists.read_text()
    (source / "bench" / "planted.cpp").write_text(code)
    lists.write_text(original + cmake)
    try:
        return build(source).read_bytes()
    finally:
        lists.write_text(original)


def write_program(path: Path, program: bytes) -> None:
    path.write_bytes(program)
    path.chmod(0o755)


def measure(base: Path, planted: Path, name: str, rounds: int, width: float = math.inf) -> Result:
    """In that many rounds, and more until the interval is no wider."""
    timer = Timer([Binary(base), Binary(planted)], sliced=True)
    pairs = []
    while True:
        pairs.append(timer.round({name: 0.02})[name])
        result = summarise(name, pairs, in_slices=True)
        if len(pairs) >= (rounds if result.high - result.low <= width else MOST_ROUNDS):
            return result


def tune(program: bytes, name: str, base: Path, path: Path) -> None:
    """Starts from a delay that no noise can hide, and scales it down until the cost is right."""
    def with_delay(delay: float, rounds: int, width: float = math.inf) -> Result:
        write_program(path, program.replace(MARK + bytes(8), MARK + struct.pack("<Q", int(delay))))
        return measure(base, path, name, rounds, width)

    delay = 256.0
    while with_delay(delay, 3).ratio < OBVIOUS:
        delay *= 8
        if delay > LONGEST_DELAY:
            fail(f"{name} does not run the planted code")
    result = with_delay(delay, FIRST_ROUNDS)
    for _ in range(MOST_TUNINGS):
        delay *= COST / max(result.ratio - 1, COST / 2)
        result = with_delay(delay, 2 * FIRST_ROUNDS, WIDEST)
        if abs(result.ratio - 1 - COST) < COST_ERROR:
            return
    fail(f"no delay makes {name} {COST:.0%} slower")


def make_plant(plant: Plant, source: Path, base: Path, path: Path) -> Result:
    """Returns what it costs, measured afresh."""
    if not (source / "kernels" / "vector" / plant.source).is_file():
        fail(f"there is no kernel {plant.source} to plant in")
    where = "1"
    if plant.only_in and has_avx512():
        where = f"$<IN_LIST:BT_ISA={plant.only_in},$<TARGET_PROPERTY:COMPILE_DEFINITIONS>>"
    program = build_with(
        source, HOOK.format(mark=MARK.decode(), step=plant.step),
        f"set_property(SOURCE vector/{plant.source} APPEND PROPERTY COMPILE_OPTIONS "
        f"$<{where}:-pg> $<{where}:-mfentry>)\n")
    draft = path.with_suffix(".draft")
    tune(program, row_of(plant), base, draft)
    return measure(base, draft.rename(path), row_of(plant), 4 * FIRST_ROUNDS, WIDEST)


def prepare(folder: Path, cases: list[str]) -> None:
    """Makes the programs that are not in the folder yet."""
    source, base = folder / "source", folder / "base"
    if not base.exists():
        copy_working_tree(source)
        write_program(base, build_with(source, ""))
    for case in cases:
        if (folder / case).exists():
            continue
        if case in MOVES:
            write_program(folder / case, build_with(source, PADDING.format(MOVES[case])))
        else:
            cost = make_plant(PLANTS[case], source, base, folder / case)
            print(f"{case}: planted {change(cost.ratio)} ({change(cost.low)} to "
                  f"{change(cost.high)}) in {cost.name}", flush=True)


def load_in_bursts() -> None:
    memory = bytearray(BURST_BYTES)
    while True:
        end = time.monotonic() + random.uniform(*BURST)
        while time.monotonic() < end:
            memory[:] = bytes(memory)
        time.sleep(random.uniform(*BURST))


def try_case(folder: Path, case: str) -> bool:
    report = folder / f"{case}.json"
    report.unlink(missing_ok=True)
    load = multiprocessing.Process(target=load_in_bursts, daemon=True)
    load.start()
    start = time.monotonic()
    done = subprocess.run([sys.executable, ROOT / "bench" / "regress.py", folder / "base",
                           folder / case, "--json", report], stdout=subprocess.PIPE, text=True)
    seconds = time.monotonic() - start
    load.terminate()
    load.join()
    right = done.returncode == (PASSED if case in MOVES else SLOWER) and seconds <= MOST_SECONDS
    if right and case in PLANTS:
        right = any((row["name"], row["verdict"]) == (row_of(PLANTS[case]), "slower")
                    for row in json.loads(report.read_text())["benchmarks"])
    verdict = done.stdout.rstrip().rpartition("\n")[2]
    print(f"{case}: {'right' if right else 'WRONG'} in {seconds:.0f} s. {verdict}", flush=True)
    return right


def main() -> int:
    known = [*PLANTS, *MOVES]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help="of " + ", ".join(known))
    parser.add_argument("--folder", type=Path, help="keep the programs there, and use them again")
    parser.add_argument("--prepare", action="store_true", help="only make the programs")
    arguments = parser.parse_args()
    if unknown := set(arguments.cases) - set(known):
        parser.error(f"there is no case {min(unknown)}")
    cases = arguments.cases or known
    with tempfile.TemporaryDirectory() as temporary:
        folder = (arguments.folder or Path(temporary)).resolve()
        prepare(folder, cases)
        return 0 if arguments.prepare or all([try_case(folder, case) for case in cases]) else 1


if __name__ == "__main__":
    raise SystemExit(main())
