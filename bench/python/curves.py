"""Curves from Python: the installed batten against SciPy's BSpline, on one thread.

Each allocates its result, and the two must give the same points. A time is the least of many
short runs, taken in turns.
"""

import timeit
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import scipy
from scipy.interpolate import BSpline

import batten

BATCH = 16384
ROUNDS = 25
SECONDS_A_RUN = 0.002
SHAPES = [(3, 3, 64), (3, 1, 64), (3, 2, 8), (3, 3, 1024), (1, 3, 64), (5, 3, 64)]


def least_times(calls: list[Callable[[], Any]]) -> list[float]:
    counts = [1 + int(SECONDS_A_RUN / min(timeit.repeat(call, number=1))) for call in calls]
    rounds = [[timeit.timeit(call, number=count) / count for call, count in zip(calls, counts)]
              for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds)]


def main() -> None:
    random = np.random.default_rng(1)
    shuffled = random.random(BATCH)
    cases: dict[str, Any] = {"sorted": np.sort(shuffled), "shuffled": shuffled, "one": 0.37}
    print(f"batten {batten.__version__}, SciPy {scipy.__version__}, NumPy {np.__version__}")
    print("degree dim points parameters  batten us   SciPy us   ratio")
    for degree, dim, count in SHAPES:
        inner = np.sort(random.random(count - degree - 1))
        knots = np.concatenate([np.zeros(degree + 1), inner, np.ones(degree + 1)])
        spline = BSpline(knots, random.uniform(-1, 1, (count, dim)), degree)
        curve = batten.Curve.from_scipy(spline)
        for name, u in cases.items():
            np.testing.assert_allclose(curve(u), spline(u), rtol=0, atol=1e-13)
            ours, theirs = least_times([partial(curve, u, threads=1), partial(spline, u)])
            print(f"{degree:6} {dim:3} {count:6} {name:10} {ours * 1e6:10.2f} "
                  f"{theirs * 1e6:10.2f} {theirs / ours:7.1f}")


if __name__ == "__main__":
    main()
