"""What the tests share. They run against the installed package; ci/python sets that up."""

import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np

import batten

ROOT = Path(__file__).resolve().parents[3]
RIG = ROOT / "examples/models/propeller_rig.step"
FLANGE = ROOT / "examples/models/flange.igs"

CUBE = np.array([(x, y, z) for x in (-1., 1.) for y in (-1., 1.) for z in (-1., 1.)])
CUBE_FACES = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]


def close(found, wanted, tolerance=1e-12):
    assert np.shape(found) == np.shape(wanted), (np.shape(found), np.shape(wanted))
    np.testing.assert_allclose(found, wanted, rtol=0, atol=tolerance)


def uneven_knots(random, count, degree):
    inner = np.arange(1, count - degree) + random.uniform(-0.4, 0.4, count - degree - 1)
    return np.concatenate([np.zeros(degree + 1), inner / (count - degree), np.ones(degree + 1)])


def circle(radius):
    square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    return batten.Curve(radius * np.array(square), 2, np.repeat(range(5), [3, 2, 2, 2, 3]),
                        [1, 0.5 ** 0.5] * 4 + [1])


def cylinder(radius, height):
    ring = circle(radius)
    points = [[(x, y, 0), (x, y, height)] for x, y in ring.points]
    return batten.Surface(points, (2, 1), (ring.knots, None), np.outer(ring.weights, [1, 1]))


def run_python(code):
    """In a process of its own, which may be signalled, fork or crash."""
    done = subprocess.run([sys.executable, "-B", "-X", "faulthandler", "-c", textwrap.dedent(code)],
                          cwd=Path(__file__).parent, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, f"{done.returncode}\n{done.stdout[-2000:]}\n{done.stderr[-4000:]}"
    return done.stdout
