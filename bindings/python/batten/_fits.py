"""Curves and surfaces through, or near, given points.

For a curve, `points` has the shape (count, dim) or (count,). Without `parameters`, they start at 0
and step as `spacing` says: by the distance between points, by 1, or by the distance's square root.
"""

import math
from collections.abc import Callable
from typing import Any, Literal, TypeAlias, get_args

from numpy.typing import ArrayLike

from . import _native
from ._arguments import Floats, Outside, axis, both, choice, optional, positive, shaped, with_axes
from ._curve import Curve
from ._evaluation import interruptibly
from ._surface import Surface

Spacing: TypeAlias = Literal["chord", "uniform", "centripetal"]
Ends: TypeAlias = Literal["not-a-knot", "natural", "clamped", "periodic"]
LocalMethod: TypeAlias = Literal["catmull-rom", "monotone", "akima", "modified-akima"]


def _curve(function: Callable[..., _native.Handle], points: Floats, parameters: ArrayLike | None,
           spacing: Spacing, *arguments: Any) -> Curve:
    data = (math.prod(points.shape[1:]), points,
            optional(parameters, "parameters", points.shape[:1]),
            choice(spacing, "spacing", get_args(Spacing)))
    return Curve._adopt(interruptibly(points.size, function, data, *arguments), points.shape[1:])


def _weights(weights: ArrayLike | None, points: Floats) -> Floats | None:
    return optional(weights, "weights", points.shape[:1])


def interpolate(points: ArrayLike, parameters: ArrayLike | None = None, *, degree: int = 3,
                ends: Ends | None = None, tangents: ArrayLike | None = None,
                spacing: Spacing = "chord") -> Curve:
    """The spline through `points`, at `parameters` or else by `spacing`.

    `ends` is "not-a-knot" by default, or "clamped" with `tangents`: the first derivatives at the
    start and at the end.
    """
    points = with_axes(points, "points", 1)
    if ends is None:
        ends = "not-a-knot" if tangents is None else "clamped"
    if (ends == "clamped") != (tangents is not None):
        raise ValueError("tangents go with ends='clamped', and with no others")
    return _curve(_native.interpolate, points, parameters, spacing, positive(degree, "degree"),
                  choice(ends, "ends", get_args(Ends)),
                  optional(tangents, "tangents", (2,) + points.shape[1:]))


def interpolate_locally(points: ArrayLike, parameters: ArrayLike | None = None, *,
                        method: LocalMethod = "catmull-rom", closed: bool = False,
                        spacing: Spacing = "chord") -> Curve:
    """A C1 cubic through `points`, each piece of which depends on its neighbours alone.

    "monotone" is PCHIP, which never overshoots. Akima's keep straight runs straight.
    """
    return _curve(_native.interpolate_locally, with_axes(points, "points", 1), parameters, spacing,
                  choice(method, "method", get_args(LocalMethod)), closed)


def hermite(points: ArrayLike, tangents: ArrayLike, parameters: ArrayLike | None = None, *,
            spacing: Spacing = "chord") -> Curve:
    """The C1 cubic with a given first derivative at every point."""
    points = with_axes(points, "points", 1)
    return _curve(_native.hermite, points, parameters, spacing,
                  shaped(tangents, "tangents", points.shape))


def fit(points: ArrayLike, count: int, parameters: ArrayLike | None = None, *, degree: int = 3,
        knots: ArrayLike | None = None, weights: ArrayLike | None = None, closed: bool = False,
        spacing: Spacing = "chord") -> Curve:
    """The least-squares curve with `count` control points.

    Each distance is multiplied by its weight. By default the knots follow the parameters' density.
    """
    points = with_axes(points, "points", 1)
    return _curve(_native.fit, points, parameters, spacing, _weights(weights, points),
                  axis(degree, count, knots, "clamp"), closed)


def fit_within(points: ArrayLike, tolerance: float, parameters: ArrayLike | None = None, *,
               degree: int = 3, weights: ArrayLike | None = None, closed: bool = False,
               spacing: Spacing = "chord") -> Curve:
    """A least-squares curve within `tolerance` of every point, on as few knots as can be found."""
    points = with_axes(points, "points", 1)
    return _curve(_native.fit_within, points, parameters, spacing, _weights(weights, points),
                  positive(degree, "degree"), closed, tolerance)


def smooth(points: ArrayLike, parameters: ArrayLike | None = None, *, penalty: float | None = None,
           weights: ArrayLike | None = None, closed: bool = False,
           spacing: Spacing = "chord") -> Curve:
    """The cubic smoothing spline. A `penalty` of 0 interpolates, and infinity gives a line.

    By default it is found by generalised cross-validation.
    """
    points = with_axes(points, "points", 1)
    return _curve(_native.smooth, points, parameters, spacing, _weights(weights, points), closed,
                  penalty is None, 0 if penalty is None else penalty)


def interpolate_surface(points: ArrayLike, u: ArrayLike | None = None, v: ArrayLike | None = None,
                        *, degree: int | tuple[int, int] = 3,
                        ends: Ends | tuple[Ends, Ends] = "not-a-knot",
                        spacing: Spacing | tuple[Spacing, Spacing] = "chord") -> Surface:
    """The surface through a grid of points, with points[i, j] at (u[i], v[j])."""
    grid = with_axes(points, "points", 2)
    axes = [(grid.shape[i], optional(parameters, "uv"[i], (grid.shape[i],)),
             choice(both(spacing, "spacing")[i], "spacing", get_args(Spacing)),
             positive(both(degree, "degree")[i], "degree"),
             choice(both(ends, "ends")[i], "ends", get_args(Ends)))
            for i, parameters in enumerate((u, v))]
    handle = interruptibly(grid.size, _native.interpolate_surface, *axes,
                           math.prod(grid.shape[2:]), grid)
    return Surface._adopt(handle, grid.shape[2:])


def fit_surface(points: ArrayLike, parameters: ArrayLike, count: int | tuple[int, int], *,
                degree: int | tuple[int, int] = 3,
                knots: tuple[ArrayLike | None, ArrayLike | None] | None = None,
                weights: ArrayLike | None = None, penalty: float = 0,
                outside: Outside | tuple[Outside, Outside] = "clamp") -> Surface:
    """The least-squares surface for scattered points, each with a pair (u, v) in `parameters`.

    It has `count` control points each way, and is closed in a direction whose rule is "wrap". A
    `penalty` on bending smooths it and spans holes.
    """
    points = with_axes(points, "points", 1)
    u, v = map(axis, both(degree, "degree"), both(count, "count"), both(knots, "knots"),
               both(outside, "outside"))
    handle = interruptibly(points.size + float(u[1]) * float(v[1]), _native.fit_surface,
                           math.prod(points.shape[1:]), points,
                           shaped(parameters, "parameters", (len(points), 2)),
                           _weights(weights, points), u, v, penalty)
    return Surface._adopt(handle, points.shape[1:])
