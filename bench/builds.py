"""Finds or builds the batten_bench of a git revision, a build folder or the working tree."""

import os
import shutil
import subprocess
from pathlib import Path

from binary import ROOT, fail

BUILDS = "build-regress"
LENT = {  # what stands in the main.cpp of a revision without --slices, and what takes its place
    '#include "model.h"': '#include "model.h"\n#include "slices.h"',
    '"  --export ': '"  --slices\\n  --export ',
    "counted_run(&prepare_named(argv[2]).run);":
        "for (int i = 2; i < argc; i++) counted_run(&prepare_named(argv[i]).run);\n"
        '  else if (is_next("--slices", 0)) serve_slices(prepare_named);',
}


def run(*command: object, feed: bytes = b"") -> bytes:
    done = subprocess.run(list(map(str, command)), input=feed, capture_output=True)
    if done.returncode:
        fail(f"{' '.join(map(str, command))} failed:\n"
             + (done.stdout + done.stderr).decode(errors="replace")[-4000:])
    return done.stdout


def build(source: Path) -> Path:
    """Every tree is built at the same place within itself, so that ccache sees the same commands
    and compiles only the files that differ."""
    folder = source / BUILDS / "working-tree"
    launcher = shutil.which("ccache") or ""
    # Aligned, a function keeps its speed when a change elsewhere moves it.
    run("cmake", "-S", source, "-B", folder, "-DBATTEN_BENCH_PEERS=OFF", "-DBATTEN_BENCH_FLAGS=",
        "-DBATTEN_UNIT_TESTS=OFF", "-DBATTEN_EXAMPLES=OFF", "-DCMAKE_C_FLAGS=-falign-functions=64",
        f"-DCMAKE_C_COMPILER_LAUNCHER={launcher}", f"-DCMAKE_CXX_COMPILER_LAUNCHER={launcher}")
    run("env", f"CCACHE_BASEDIR={source}",
        "cmake", "--build", folder, "--target", "batten_bench", "--parallel", os.cpu_count())
    return folder / "batten_bench"


def unpack(commit: str, source: Path) -> None:
    source.mkdir(parents=True, exist_ok=True)
    run("tar", "-xC", source, feed=run("git", "-C", ROOT, "archive", commit))


def lend_slices(source: Path) -> None:
    """Gives the benchmarks of a revision from before --slices that mode, and several names after
    --count. What they measure stays the same."""
    main = source / "bench" / "main.cpp"
    text = main.read_text() if main.is_file() else ""
    if "--slices" in text or not all(old in text for old in LENT):
        return
    for old, new in LENT.items():
        text = text.replace(old, new)
    unpacked = main.stat()
    main.write_text(text)
    os.utime(main, ns=(unpacked.st_atime_ns, unpacked.st_mtime_ns))  # or each run compiles it
    for name in ("slices.h", "slices.cpp"):
        shutil.copy2(ROOT / "bench" / name, main.parent)


def obtain(what: str) -> Path:
    """Revisions are built under build-regress/, and kept for the next time."""
    for path in (Path(what), Path(what) / "batten_bench"):
        if path.is_file():
            return path
    source = ROOT
    if what != ".":
        commit = run("git", "-C", ROOT, "rev-parse", "--verify", what + "^{commit}").decode()
        source = ROOT / BUILDS / commit[:12] / "source"
        unpack(commit.strip(), source)
        lend_slices(source)
    print(f"Building {what}", flush=True)
    return build(source)
