"""What curves and surfaces have in common."""

from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import (DOUBLE, OUTSIDE, Floats, Outside, Pair, Shape, leading_shape, positive,
                         reals)

S = TypeVar("S", bound="Spline")


class Direction(NamedTuple):
    degree: int
    size: int
    knots: Floats
    outside: Outside

    @property
    def domain(self) -> tuple[float, float]:
        return float(self.knots[self.degree]), float(self.knots[self.size])


class Spline:
    _handle: _native.Handle
    _point_shape: Shape
    _projector: tuple[float, _native.Handle] | None = None  # the latest, and its accuracy

    @classmethod
    def _adopt(cls: type[S], handle: _native.Handle, point_shape: Shape) -> S:
        spline = cls.__new__(cls)
        spline._handle = handle
        spline._point_shape = point_shape
        return spline

    def _directions(self) -> list[Direction]:
        return [Direction(degree, count, np.frombuffer(knots), OUTSIDE[outside])
                for degree, count, knots, outside in _native.describe(self._handle)[0]]

    def _net_shape(self) -> Shape:
        return tuple(direction.size for direction in self._directions())

    @property
    def points(self) -> Floats:
        """The control points, not multiplied by their weights. Read-only."""
        memory = _native.describe(self._handle)[1]
        return np.frombuffer(memory).reshape(self._net_shape() + self._point_shape)

    @property
    def weights(self) -> Floats | None:
        """The weights, read-only, or None if the spline is not rational."""
        memory = _native.describe(self._handle)[2]
        return None if memory is None else np.frombuffer(memory).reshape(self._net_shape())

    def bounds(self, accuracy: float | None = None) -> Floats:
        """The low and the high corner of the smallest box around the shape.

        Each side may be out by `accuracy`; by default, 1e-9 of the size.
        """
        corners = np.empty((2,) + self._point_shape)
        _native.bounds(self._handle, positive(accuracy, "accuracy"), corners)
        return corners

    def closest(self, points: ArrayLike, accuracy: float | None = None, *,
                threads: int = 0) -> Pair:
        """The parameters of the closest places to `points`, and the distances, as float64.

        No place is nearer by more than `accuracy`; by default, 1e-6 of the shape's size.
        """
        points = reals(points, "points", DOUBLE)
        shape = leading_shape(points, "points", self._point_shape)
        accuracy = float(positive(accuracy, "accuracy"))
        projector = self._projector
        if projector is None or projector[0] != accuracy:
            projector = accuracy, _native.create_projector(self._handle, accuracy)
            self._projector = projector
        parameters = np.empty(shape + (2,) if len(self._net_shape()) == 2 else shape)
        distances = np.empty(shape)
        _native.closest(projector[1], points, parameters, distances, threads)
        return parameters, distances
