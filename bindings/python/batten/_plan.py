"""Plans."""

from typing import Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import (SINGLE, Floats, Outside, Pair, axis, leading_shape, optional, outputs,
                         results, shaped, with_axes)


class Plan:
    """Fixed knots and parameters, to apply to fresh control points every frame: hair and cloth.

    Each curve has `count` control points. `samples` is an array of parameters, or how many to
    spread evenly over the domain. The rest is as for a Curve.
    """

    def __init__(self, count: int, samples: int | ArrayLike, degree: int = 3,
                 knots: ArrayLike | None = None, outside: Outside = "clamp") -> None:
        direction = axis(degree, count, knots, outside)
        parameters = None
        if isinstance(samples, (int, np.integer)):
            self._samples = int(samples)
        else:
            parameters = with_axes(samples, "samples", 1, 1).copy()
            self._samples = len(parameters)
        self._handle = _native.create_plan(direction, self._samples, parameters)
        self._count = int(count)
        self._recipe = (count, self._samples if parameters is None else parameters, degree,
                        None if knots is None else np.array(knots), outside)

    @overload
    def __call__(self, control: ArrayLike, weights: ArrayLike | None = None, *,
                 tangents: Literal[False] = False, out: Floats | None = None,
                 threads: int = 0) -> Floats: ...

    @overload
    def __call__(self, control: ArrayLike, weights: ArrayLike | None = None, *,
                 tangents: Literal[True], out: Pair | None = None, threads: int = 0) -> Pair: ...

    def __call__(self, control: ArrayLike, weights: ArrayLike | None = None, *,
                 tangents: bool = False, out: Floats | Pair | None = None,
                 threads: int = 0) -> Floats | Pair:
        """Samples any number of curves: from (..., count, dim) to (..., samples, dim).

        With `tangents`, the first derivatives come too. float32 stays float32.
        """
        control = with_axes(control, "control", 2, dtype=None)
        dim = control.shape[-1]
        shape = leading_shape(control, "control", (self._count, dim)) + (self._samples, dim)
        points, derivatives = outputs(out, shape, shape if tangents else None, control.dtype)
        _native.plan_curves(self._handle, control.dtype == SINGLE, dim, control,
                            optional(weights, "weights", control.shape[:-1], control.dtype),
                            points, derivatives, threads)
        return results(points, derivatives)

    @overload
    def grid(self, v: "Plan", control: ArrayLike, weights: ArrayLike | None = None, *,
             normals: Literal[False] = False, out: Floats | None = None,
             threads: int = 0) -> Floats: ...

    @overload
    def grid(self, v: "Plan", control: ArrayLike, weights: ArrayLike | None = None, *,
             normals: Literal[True], out: Pair | None = None, threads: int = 0) -> Pair: ...

    def grid(self, v: "Plan", control: ArrayLike, weights: ArrayLike | None = None, *,
             normals: bool = False, out: Floats | Pair | None = None,
             threads: int = 0) -> Floats | Pair:
        """Samples one surface, with this plan along u and `v` along v, as Surface.grid() does."""
        if not isinstance(v, Plan):
            raise TypeError(f"v must be a Plan, not {type(v).__name__}")
        control = with_axes(control, "control", 3, 3, dtype=None)
        dim = control.shape[-1]
        control = shaped(control, "control", (self._count, v._count, dim), control.dtype)
        shape = self._samples, v._samples
        points, directions = outputs(out, shape + (dim,), shape + (3,) if normals else None,
                                     control.dtype)
        _native.plan_grid(self._handle, v._handle, control.dtype == SINGLE, dim, control,
                          optional(weights, "weights", control.shape[:2], control.dtype),
                          points, directions, threads)
        return results(points, directions)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._recipe
