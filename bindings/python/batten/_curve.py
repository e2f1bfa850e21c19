"""Curves."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Floats, Outside, Pair, axis, optional, positive, reals, with_axes
from ._evaluation import Quantity, evaluate, interruptibly
from ._spline import Spline


class Curve(Spline):
    """A B-spline or, with weights, a NURBS curve.

    `points` has the shape (count, dim), or (count,) for a plain function. There are
    count + degree + 1 `knots`, or two fewer as Rhino stores them; by default they are clamped and
    uniform on [0, 1]. `outside` says what a parameter beyond the domain gets.
    """

    def __init__(self, points: ArrayLike, degree: int = 3, knots: ArrayLike | None = None,
                 weights: ArrayLike | None = None, outside: Outside = "clamp") -> None:
        points = with_axes(points, "points", 1)
        self._point_shape = points.shape[1:]
        self._handle = _native.create_curve(
            axis(degree, len(points), knots, outside), math.prod(self._point_shape), points,
            optional(weights, "weights", points.shape[:1]))

    def __call__(self, u: ArrayLike, nu: int = 0, out: Floats | None = None, *,
                 threads: int = 0) -> Floats:
        """The points, or the derivatives of order `nu`, in the shape u.shape + (dim,).

        They are float32 if `u` is, and float64 otherwise. `out` must be so too, and contiguous.
        """
        u = reals(u, "u")
        return evaluate(Quantity.CURVE_POINTS, self._handle, u, u.shape + self._point_shape, out,
                        threads, nu)

    @property
    def degree(self) -> int:
        """The degree of the pieces."""
        return self._directions()[0].degree

    @property
    def knots(self) -> Floats:
        """All count + degree + 1 knots. Read-only."""
        return self._directions()[0].knots

    @property
    def domain(self) -> tuple[float, float]:
        """The first and the last parameter."""
        return self._directions()[0].domain

    @property
    def outside(self) -> Outside:
        """What a parameter beyond the domain gets."""
        return self._directions()[0].outside

    @classmethod
    def from_scipy(cls, spline: Any) -> "Curve":
        """The curve of a scipy.interpolate.BSpline, with its way of extrapolating.

        Whatever its `axis`, the axes of the parameters come first in results.
        """
        if not all(hasattr(spline, name) for name in ("t", "c", "k", "extrapolate")):
            raise TypeError(f"a scipy.interpolate.BSpline is needed, not {type(spline).__name__}")
        outside: Outside = "extrapolate" if spline.extrapolate else "nan"
        if spline.extrapolate == "periodic":
            outside = "wrap"
        count = len(spline.t) - spline.k - 1  # FITPACK pads the coefficients
        return cls(spline.c[:count], spline.k, spline.t, outside=outside)

    def to_scipy(self) -> Any:
        """The same curve as a scipy.interpolate.BSpline, which cannot hold unequal weights.

        SciPy cannot clamp either: beyond the domain of a curve that does, it gives NaN.
        """
        from scipy.interpolate import BSpline

        weights = self.weights
        if weights is not None and (weights != weights[0]).any():
            raise _native.UnsupportedError("SciPy's BSpline cannot hold a rational curve")
        extrapolate = "periodic" if self.outside == "wrap" else self.outside == "extrapolate"
        return BSpline(self.knots.copy(), self.points.copy(), self.degree, extrapolate)

    def length(self, start: float | None = None, end: float | None = None,
               accuracy: float | None = None) -> float:
        """The arc length between two parameters; by default all of it, to 1e-12 of itself."""
        first, last = self.domain
        return _native.length(self._handle, first if start is None else start,
                              last if end is None else end, positive(accuracy, "accuracy"))

    def tangents(self, u: ArrayLike, out: Floats | None = None, *, threads: int = 0) -> Floats:
        """Unit tangents, in two or three dimensions."""
        u = reals(u, "u")
        return evaluate(Quantity.CURVE_TANGENTS, self._handle, u, u.shape + self._point_shape, out,
                        threads)

    def curvature(self, u: ArrayLike, *, threads: int = 0) -> Pair:
        """Curvature and torsion. In two dimensions, curvature is positive in a left turn."""
        u = reals(u, "u")
        pairs = evaluate(Quantity.CURVE_CURVATURE, self._handle, u, u.shape + (2,), None, threads)
        return pairs[..., 0], pairs[..., 1]

    def frenet_frames(self, u: ArrayLike, out: Floats | None = None, *, threads: int = 0) -> Floats:
        """For each parameter a 3 by 3 matrix, whose rows are tangent, normal and binormal."""
        u = reals(u, "u")
        return evaluate(Quantity.FRENET_FRAMES, self._handle, u, u.shape + (3, 3), out, threads)

    def frames(self, u: ArrayLike, out: Floats | None = None, *, normal: ArrayLike | None = None,
               accuracy: float | None = None, threads: int = 0) -> Floats:
        """As frenet_frames(), but rotation-minimising, from `normal` at the curve's start.

        `accuracy` is in radians, by default 1e-6. Each call follows the whole curve, so batch them.
        """
        u = reals(u, "u")
        frames = _native.create_frames(self._handle, optional(normal, "normal", (3,)),
                                       positive(accuracy, "accuracy"))
        return evaluate(Quantity.MINIMAL_FRAMES, frames, u, u.shape + (3, 3), out, threads)

    def continuity(self, u: float, tolerance: float | None = None) -> tuple[int, int]:
        """The orders of parametric and of geometric continuity at `u`; -1 at a gap."""
        return _native.continuity(self._handle, u, positive(tolerance, "tolerance"))

    def flatten(self, tolerance: float | None = None, angle: float | None = None, *,
                max_segments: int | None = None) -> Pair:
        """The vertices of a polyline within `tolerance` of the curve, and their parameters.

        The default is 1/1000 of the diagonal. `angle`, in radians, limits the turn in a segment.
        More than `max_segments` (20 million) raises UnsupportedError.
        """
        tolerance, angle = float(positive(tolerance, "tolerance")), float(positive(angle, "angle"))
        control = self.points
        # Roughly the segments for a turn of one radian, which each control point may add.
        fineness = max(math.sqrt(np.ptp(control) / tolerance) if tolerance else 1,
                       1 / angle if angle else 1)
        points, parameters = interruptibly(len(control) * fineness, _native.flatten, self._handle,
                                           tolerance, angle, positive(max_segments, "max_segments"))
        return np.frombuffer(points).reshape((-1,) + self._point_shape), np.frombuffer(parameters)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.points, self.degree, self.knots, self.weights, self.outside)

    def __repr__(self) -> str:
        return (f"<batten.Curve of degree {self.degree} on {self.domain}, "
                f"points {self.points.shape}>")


class Ruler:
    """Turns distances along a curve into points, for motion at constant speed.

    The default `accuracy` is 1e-6 of the length.
    """

    curve: Curve
    length: float
    parameters: Curve  #: from a distance to the curve's parameter

    def __init__(self, curve: Curve, accuracy: float | None = None) -> None:
        if not isinstance(curve, Curve):
            raise TypeError(f"a Curve is needed, not {type(curve).__name__}")
        self._handle, parameters, self.length = _native.create_ruler(
            curve._handle, positive(accuracy, "accuracy"))
        self.curve = curve
        self.parameters = Curve._adopt(parameters, ())
        self._accuracy = accuracy

    def __call__(self, distances: ArrayLike, out: Floats | None = None, *,
                 threads: int = 0) -> Floats:
        """The points at these distances from the start."""
        distances = reals(distances, "distances")
        return evaluate(Quantity.RULER_POINTS, self._handle, distances,
                        distances.shape + self.curve._point_shape, out, threads)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.curve, self._accuracy)
