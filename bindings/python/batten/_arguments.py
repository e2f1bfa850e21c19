"""From what users pass to what the extension takes. Arrays that already suit are not copied."""

from typing import Any, Literal, TypeAlias, TypeVar, get_args

import numpy as np
import numpy.typing as npt
from numpy.typing import ArrayLike

Floats: TypeAlias = npt.NDArray[np.floating[Any]]
Indices: TypeAlias = npt.NDArray[np.uint32]
Pair: TypeAlias = tuple[Floats, Floats]
Shape: TypeAlias = tuple[int, ...]
Axis: TypeAlias = tuple[int, int, Floats | None, int]

# The words of a choice are in the order of the C library's enum.
Outside: TypeAlias = Literal["clamp", "extrapolate", "wrap", "nan"]
OUTSIDE: tuple[Outside, ...] = get_args(Outside)

SINGLE: np.dtype[Any] = np.dtype(np.float32)
DOUBLE: np.dtype[Any] = np.dtype(np.float64)

T = TypeVar("T")


def reals(values: ArrayLike, name: str, dtype: np.dtype[Any] | None = None) -> Floats:
    """A contiguous array of `dtype`. By default float32 stays, and all else becomes float64."""
    array: Floats = np.asarray(values)
    found = array.dtype
    if found.kind not in "fiub":
        raise TypeError(f"{name} must hold real numbers, not {found}")
    if dtype is None:
        dtype = SINGLE if found.char == "f" else DOUBLE
    flags = array.flags
    if found == dtype and flags.c_contiguous and flags.aligned:
        return array
    return np.array(array, dtype, order="C")


def shaped(values: ArrayLike, name: str, shape: Shape, dtype: np.dtype[Any] = DOUBLE) -> Floats:
    array = reals(values, name, dtype)
    if array.shape != shape:
        raise ValueError(f"{name} has the shape {array.shape}, and needs {shape}")
    return array


def optional(values: ArrayLike | None, name: str, shape: Shape,
             dtype: np.dtype[Any] = DOUBLE) -> Floats | None:
    return None if values is None else shaped(values, name, shape, dtype)


def with_axes(values: ArrayLike, name: str, least: int, most: int | None = None,
              dtype: np.dtype[Any] | None = DOUBLE) -> Floats:
    array = reals(values, name, dtype)
    if array.ndim < least or (most is not None and array.ndim > most):
        wanted = least if most == least else f"at least {least}"
        raise ValueError(f"{name} has {array.ndim} axes, and needs {wanted}")
    return array


def leading_shape(array: Floats, name: str, item: Shape) -> Shape:
    """The shape of an array of items, each of the shape `item`."""
    count = array.ndim - len(item)
    if count < 0 or array.shape[count:] != item:
        raise ValueError(f"{name} has the shape {array.shape}, which must end in {item}")
    return array.shape[:count]


def output(out: object, shape: Shape, dtype: np.dtype[Any]) -> Floats:
    """The caller's array, checked, or a new one."""
    if out is None:
        return np.empty(shape, dtype)
    if not isinstance(out, np.ndarray) or out.dtype != dtype:
        raise TypeError(f"out must be an array of {dtype}, to match the input")
    if out.shape != shape:
        raise ValueError(f"out has the shape {out.shape}, and needs {shape}")
    return out


def outputs(out: object, shape: Shape, second_shape: Shape | None,
            dtype: np.dtype[Any]) -> tuple[Floats, Floats | None]:
    """Arrays for points and, if they have a shape, for their normals or tangents."""
    if second_shape is None:
        return output(out, shape, dtype), None
    if out is None:
        out = (None, None)
    if not isinstance(out, tuple) or len(out) != 2:
        raise TypeError("out must be a tuple of two arrays, as there are two results")
    return output(out[0], shape, dtype), output(out[1], second_shape, dtype)


def results(points: Floats, second: Floats | None) -> Floats | Pair:
    return points if second is None else (points, second)


def choice(word: str, name: str, words: tuple[str, ...]) -> int:
    if not isinstance(word, str) or word not in words:
        raise ValueError(f"{name} is {word!r}, and must be one of {', '.join(map(repr, words))}")
    return words.index(word)


def positive(value: T | None, name: str) -> T | int:
    """The library takes 0 for the default, which here is None."""
    if value is None:
        return 0
    if not np.greater(reals(np.asarray(value), name), 0).all():
        raise ValueError(f"{name} is {value}, and must be positive")
    return value


def both(value: Any, name: str) -> tuple[Any, Any]:
    """A setting for u and for v, from a pair or from one for the two."""
    if value is None or np.isscalar(value):
        return value, value
    if len(value) != 2:
        raise ValueError(f"{name} must be a pair, for u and for v")
    return value[0], value[1]


def axis(degree: int, count: int, knots: ArrayLike | None, outside: str) -> Axis:
    return (degree, count, None if knots is None else with_axes(knots, "knots", 1, 1),
            choice(outside, "outside", OUTSIDE))
