"""Surfaces."""

import math
from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import (DOUBLE, SINGLE, Floats, Outside, Pair, axis, both, leading_shape, optional,
                         outputs, reals, results, with_axes)
from ._evaluation import Quantity, evaluate
from ._spline import Spline


def _in_one_precision(u: ArrayLike, v: ArrayLike) -> Pair:
    """float32 stays if both are, or if the other is a plain number."""
    arrays = reals(u, "u"), reals(v, "v")
    kinds = {array.dtype for array, given in zip(arrays, (u, v)) if type(given) not in (int, float)}
    dtype = SINGLE if kinds == {SINGLE} else DOUBLE
    return reals(arrays[0], "u", dtype), reals(arrays[1], "v", dtype)


def _pairs(u: ArrayLike, v: ArrayLike | None) -> Floats:
    if v is None:
        return reals(u, "u")
    return reals(np.stack(np.broadcast_arrays(*_in_one_precision(u, v)), axis=-1), "u")


class Surface(Spline):
    """A tensor-product B-spline or, with weights, a NURBS surface.

    `points` has the shape (u count, v count, dim), or no last axis for heights. `degree`, `knots`
    and `outside` are pairs, for u and for v, of what a Curve takes; one degree or rule serves both.
    """

    def __init__(self, points: ArrayLike, degree: int | tuple[int, int] = (3, 3),
                 knots: tuple[ArrayLike | None, ArrayLike | None] | None = None,
                 weights: ArrayLike | None = None,
                 outside: Outside | tuple[Outside, Outside] = "clamp") -> None:
        points = with_axes(points, "points", 2)
        u, v = map(axis, both(degree, "degree"), points.shape, both(knots, "knots"),
                   both(outside, "outside"))
        self._point_shape = points.shape[2:]
        self._handle = _native.create_surface(u, v, math.prod(self._point_shape), points,
                                              optional(weights, "weights", points.shape[:2]))

    @overload
    def __call__(self, u: ArrayLike, v: ArrayLike | None = None, *, nu: tuple[int, int] = (0, 0),
                 normals: Literal[False] = False, out: Floats | None = None,
                 threads: int = 0) -> Floats: ...

    @overload
    def __call__(self, u: ArrayLike, v: ArrayLike | None = None, *, normals: Literal[True],
                 out: Pair | None = None, threads: int = 0) -> Pair: ...

    def __call__(self, u: ArrayLike, v: ArrayLike | None = None, *, nu: tuple[int, int] = (0, 0),
                 normals: bool = False, out: Floats | Pair | None = None,
                 threads: int = 0) -> Floats | Pair:
        """The points, or the partial derivative of the orders `nu`; with `normals`, those too.

        `u` and `v` are broadcast together. Without `v`, the last axis of `u` holds pairs (u, v),
        which saves a copy. float32 stays float32.
        """
        pairs = _pairs(u, v)
        shape = leading_shape(pairs, "u", (2,))
        order_u, order_v = nu
        points, directions = outputs(out, shape + self._point_shape,
                                     shape + (3,) if normals else None, pairs.dtype)
        _native.evaluate(Quantity.SURFACE_POINTS, self._handle, pairs.dtype == SINGLE, pairs,
                         points, threads, order_u, order_v, directions)
        return results(points, directions)

    @overload
    def grid(self, u: ArrayLike, v: ArrayLike, normals: Literal[False] = False,
             out: Floats | None = None, *, threads: int = 0) -> Floats: ...

    @overload
    def grid(self, u: ArrayLike, v: ArrayLike, normals: Literal[True], out: Pair | None = None, *,
             threads: int = 0) -> Pair: ...

    def grid(self, u: ArrayLike, v: ArrayLike, normals: bool = False,
             out: Floats | Pair | None = None, *, threads: int = 0) -> Floats | Pair:
        """The points at every (u[i], v[j]), in the shape u.shape + v.shape + (dim,).

        With `normals`, the result and `out` are pairs: the points and their unit normals.
        """
        u, v = _in_one_precision(u, v)
        shape = u.shape + v.shape
        points, directions = outputs(out, shape + self._point_shape,
                                     shape + (3,) if normals else None, u.dtype)
        _native.evaluate_grid(self._handle, u.dtype == SINGLE, u, v, points, directions, threads)
        return results(points, directions)

    def curvature(self, u: ArrayLike, v: ArrayLike | None = None, *, threads: int = 0) -> Pair:
        """Gaussian and mean curvature. The mean is positive in a bend toward the normal."""
        pairs = _pairs(u, v)
        shape = leading_shape(pairs, "u", (2,)) + (2,)
        values = evaluate(Quantity.SURFACE_CURVATURE, self._handle, pairs, shape, None, threads)
        return values[..., 0], values[..., 1]

    @property
    def degree(self) -> tuple[int, int]:
        """The degrees along u and v."""
        u, v = self._directions()
        return u.degree, v.degree

    @property
    def knots(self) -> Pair:
        """All knots along u and along v. Read-only."""
        u, v = self._directions()
        return u.knots, v.knots

    @property
    def domain(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The first and the last parameter, along u and along v."""
        u, v = self._directions()
        return u.domain, v.domain

    @property
    def outside(self) -> tuple[Outside, Outside]:
        """What a parameter beyond the domain gets, along u and along v."""
        u, v = self._directions()
        return u.outside, v.outside

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.points, self.degree, self.knots, self.weights, self.outside)

    def __repr__(self) -> str:
        return (f"<batten.Surface of degree {self.degree} on {self.domain}, "
                f"points {self.points.shape}>")
