"""STEP to arrays: the installed batten against cascadio, on every STEP file under a folder.

Both get 1/1000 of the model's diagonal and 0.5 radians, and run once. Cascadio's time ends with
the bytes of a GLB; turning those into placed arrays is not counted. A file counts only if the two
meshes have the same area.
"""

import argparse
import json
import math
import signal
import statistics
import struct
import time
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import Any, NamedTuple

import cascadio
import numpy as np
import numpy.typing as npt

import batten

ANGLE = 0.5  # radians; cascadio's default
AREA_AGREEMENT = 0.02  # what chords within ANGLE may cut off a small sphere
PEER_CPU_LIMIT = 60  # seconds for one file
MILLIMETRES_A_METRE = 1000
GLTF_TYPES = {5123: np.uint16, 5125: np.uint32, 5126: np.float32}

Array = npt.NDArray[Any]


class Outcome(NamedTuple):
    seconds: float
    triangles: int
    area: float


def area(corners: Array) -> float:
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    return float(np.linalg.norm(normals, axis=1).sum() / 2)


def measure_glb(glb: bytes) -> tuple[int, float]:
    """The placed triangles and their area in square millimetres. Placements are rigid."""
    (json_size,) = struct.unpack_from("<I", glb, 12)
    scene = json.loads(glb[20:20 + json_size])

    def triples(index: int) -> Array:
        accessor = scene["accessors"][index]
        view = scene["bufferViews"][accessor["bufferView"]]
        start = 28 + json_size + view.get("byteOffset", 0) + accessor.get("byteOffset", 0)
        count = accessor["count"] * (3 if accessor["type"] == "VEC3" else 1)
        dtype: Any = GLTF_TYPES[accessor["componentType"]]
        return np.frombuffer(glb, dtype, count, start).reshape(-1, 3)

    placed = [triples(part["attributes"]["POSITION"])[triples(part["indices"])].astype(float)
              for node in scene.get("nodes", []) if "mesh" in node
              for part in scene["meshes"][node["mesh"]]["primitives"] if part.get("mode", 4) == 4]
    return sum(map(len, placed)), sum(map(area, placed)) * MILLIMETRES_A_METRE ** 2


def clock_for(parallel: bool) -> Callable[[], float]:
    return time.perf_counter if parallel else time.process_time


def run_cascadio(path: Path, tolerance: float, parallel: bool) -> Outcome:
    signal.setitimer(signal.ITIMER_VIRTUAL, PEER_CPU_LIMIT)
    clock = clock_for(parallel)
    start = clock()
    glb = cascadio.load(path.read_bytes(), "step", tol_linear=tolerance, tol_angular=ANGLE,
                        use_parallel=parallel)
    seconds = clock() - start
    return Outcome(seconds, *measure_glb(glb)) if glb else Outcome(seconds, 0, 0)


def run_batten(path: Path, parallel: bool) -> tuple[Outcome, float]:
    clock = clock_for(parallel)
    start = clock()
    mesh = batten.tessellate(path, angle=ANGLE, threads=0 if parallel else 1)
    seconds = clock() - start
    return Outcome(seconds, len(mesh.faces), area(mesh.vertices[mesh.faces])), mesh.tolerance


def summarise(rows: list[tuple[str, Outcome, Outcome]]) -> None:
    for side, name in enumerate(("batten", "cascadio")):
        outcomes = [(ours, theirs)[side] for _, ours, theirs in rows]
        print(f"{name}: {sum(each.seconds for each in outcomes):.2f} s, "
              f"{sum(each.triangles for each in outcomes)} triangles")
    total = sum(row[2].seconds for row in rows) / sum(row[1].seconds for row in rows)
    ratios = sorted((theirs.seconds / ours.seconds, name) for name, ours, theirs in rows)
    print(f"{len(rows)} files: {total:.1f}x in total, "
          f"median {statistics.median(ratio for ratio, _ in ratios):.1f}x, "
          f"worst {ratios[0][0]:.1f}x ({ratios[0][1]}), "
          f"{sum(ratio < 10 for ratio, _ in ratios)} under 10x")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--parallel", action="store_true",
                        help="all threads and wall time, rather than one thread and CPU time")
    options = parser.parse_args()
    warnings.simplefilter("ignore", batten.MeshWarning)
    paths = sorted(path for path in options.folder.rglob("*")
                   if path.suffix.lower() in (".step", ".stp"))
    rows = []
    peer = ProcessPoolExecutor(1)  # which may crash, or be stopped
    for path in paths:
        try:
            ours, tolerance = run_batten(path, options.parallel)
            theirs = peer.submit(run_cascadio, path, tolerance, options.parallel).result()
        except BrokenProcessPool:
            print(f"{path.name}: not counted: cascadio crashed or ran out of time")
            peer = ProcessPoolExecutor(1)
            continue
        except (ValueError, RuntimeError) as error:
            print(f"{path.name}: not counted: {error}")
            continue
        agrees = ours.area > 0 and math.isclose(ours.area, theirs.area, rel_tol=AREA_AGREEMENT)
        print(f"{path.name}: {ours.seconds:.4f} s against {theirs.seconds:.4f} s, "
              f"{ours.triangles} triangles against {theirs.triangles}"
              + ("" if agrees else f"; not counted: area {ours.area:g} against {theirs.area:g}"),
              flush=True)
        if agrees:
            rows.append((path.name, ours, theirs))
    if not rows:
        raise SystemExit("no file could be compared")
    summarise(rows)


if __name__ == "__main__":
    main()
