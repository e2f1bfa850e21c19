"""Batten's fits as SciPy's splines. Without the SciPy of `ci/setup test`, importing this skips."""

import ctypes as c
import sys
from pathlib import Path

from library import INT, POINTER, SIZE, at, batten, make, struct

CURRENT_SCIPY = Path(__file__).resolve().parents[2] / "build-loaders" / "scipy"
if not CURRENT_SCIPY.is_dir():
    print("the current SciPy is not installed: run ci/setup test")
    sys.exit(77)
sys.path.insert(0, str(CURRENT_SCIPY))

import numpy as np  # noqa: E402
from scipy.interpolate import BSpline, NdBSpline  # noqa: E402

WRAP = 2
CROSS_VALIDATE = -1
Data = struct(SIZE, INT, POINTER, POINTER, INT)
Scattered = struct(SIZE, INT, POINTER, POINTER)
Axis = struct(INT, SIZE, POINTER, SIZE, INT)
batten.batten_curve_describe.restype = struct(Axis, INT, POINTER, POINTER)
batten.batten_surface_describe.restype = struct(Axis, Axis, INT, POINTER, POINTER)


def copied(address, *shape):
    return np.array((c.c_double * int(np.prod(shape))).from_address(address)).reshape(shape)


def curve(name, u, points, *arguments):
    points = np.ascontiguousarray(points, float)
    data = Data(len(points), points[0].size, at(points), at(u))
    made = make("curve_" + name, c.byref(data), *arguments)
    desc = batten.batten_curve_describe(made)
    axis = desc.f0
    spline = BSpline(copied(axis.f2, axis.f3), copied(desc.f2, axis.f1, *points.shape[1:]), axis.f0)
    batten.batten_curve_destroy(made)
    return spline


def smooth(u, points, penalty, weights=None, closed=False):
    used = c.c_double()
    spline = curve("smooth", u, points, at(weights), closed, c.c_double(penalty), c.byref(used))
    return spline, used.value


def within(u, points, tolerance, weights=None, closed=False, degree=3):
    return curve("fit_within", u, points, at(weights), degree, closed, c.c_double(tolerance))


def surface(uv, points, u, v, weights=None, penalty=0):
    data = Scattered(len(points), points[0].size, at(points), at(uv))
    made = make("surface_fit", c.byref(data), at(weights), c.byref(u), c.byref(v),
                c.c_double(penalty))
    desc = batten.batten_surface_describe(made)
    u, v = desc.f0, desc.f1
    spline = NdBSpline((copied(u.f2, u.f3), copied(v.f2, v.f3)),
                       copied(desc.f3, u.f1, v.f1, *points.shape[1:]), (u.f0, v.f0))
    batten.batten_surface_destroy(made)
    return spline
