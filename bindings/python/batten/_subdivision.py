"""Subdivision surfaces."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias, get_args, overload

import numpy as np
import numpy.typing as npt
from numpy.typing import ArrayLike

from . import _native
from ._arguments import (SINGLE, Floats, Indices, Pair, choice, outputs, positive, results, shaped,
                         with_axes)
from ._evaluation import interruptibly

Scheme: TypeAlias = Literal["catmull-clark", "loop"]
Faces: TypeAlias = Sequence[Sequence[int]] | npt.NDArray[np.integer[Any]]

MANY_LEVELS = 8  # with this many, any cage is a long job


def _indices(values: ArrayLike, name: str) -> Indices:
    """Always a copy, which no other thread can change between its check and its use."""
    array = np.asarray(values)
    if array.size and array.dtype.kind not in "iu":
        raise TypeError(f"{name} must hold integers, not {array.dtype}")
    if array.size and not 0 <= array.min() <= array.max() <= np.iinfo(np.uint32).max:
        raise ValueError(f"{name} has an index that is negative, or beyond 32 bits")
    return np.array(array, np.uint32, order="C")


def _sizes_and_corners(faces: Faces) -> tuple[Indices, Indices]:
    if isinstance(faces, np.ndarray) and faces.ndim == 2:
        return np.full(len(faces), faces.shape[1], np.uint32), _indices(faces, "faces")
    return (_indices([len(face) for face in faces], "faces"),
            _indices([vertex for face in faces for vertex in face], "faces"))


class Subdivision:
    """The topology of a refined mesh, worked out once by OpenSubdiv's rules.

    `faces` lists each face's vertices, counter-clockwise; `vertex_count` defaults to as many as
    they use. `creases` maps an edge (a, b) or a corner (a, a) to the number of levels for which it
    stays sharp; 10 means for ever. `limit` puts the vertices on the limit surface, `normals`
    prepares normals, and `smooth_corners` rounds off vertices that belong to one face alone.
    """

    faces: Indices  #: of the refined mesh: quads, or triangles for Loop. Read-only.
    welded: Indices  #: for each refined vertex, the first one at the same place. Read-only.

    def __init__(self, faces: Faces, levels: int = 1, scheme: Scheme = "catmull-clark", *,
                 vertex_count: int | None = None,
                 creases: Mapping[tuple[int, int], float] | None = None, limit: bool = False,
                 normals: bool = False, smooth_corners: bool = False,
                 max_faces: int | None = None) -> None:
        sizes, corners = _sizes_and_corners(faces)
        if vertex_count is None:
            vertex_count = int(corners.max()) + 1 if corners.size else 0
        sharp = {} if creases is None else dict(creases)
        self.__setstate__((
            vertex_count, sizes, corners, _indices(list(sharp), "creases"),
            shaped(list(sharp.values()), "sharpness", (len(sharp),)),
            choice(scheme, "scheme", get_args(Scheme)), positive(levels, "levels"), bool(limit),
            bool(normals), bool(smooth_corners), positive(max_faces, "max_faces")))

    def __getstate__(self) -> tuple[Any, ...]:
        return self._recipe

    def __setstate__(self, recipe: tuple[Any, ...]) -> None:
        vertex_count, sizes, _, _, _, _, levels, *_ = recipe
        self._handle, face_size, corners, welded, self._scratch_size = interruptibly(
            len(sizes) * 4 ** min(levels, MANY_LEVELS), _native.create_subdivision, *recipe)
        self._recipe = recipe
        self._cage_size = int(vertex_count)
        self._spare_scratch: list[npt.NDArray[np.uint8]] = []
        self.faces = np.frombuffer(corners or b"", np.uint32).reshape(-1, face_size)
        self.welded = np.frombuffer(welded or b"", np.uint32)

    @overload
    def __call__(self, control: ArrayLike, normals: Literal[False] = False,
                 out: Floats | None = None, *, threads: int = 0) -> Floats: ...

    @overload
    def __call__(self, control: ArrayLike, normals: Literal[True], out: Pair | None = None, *,
                 threads: int = 0) -> Pair: ...

    def __call__(self, control: ArrayLike, normals: bool = False, out: Floats | Pair | None = None,
                 *, threads: int = 0) -> Floats | Pair:
        """The refined vertices for the cage's, which have 1 to 4 coordinates each.

        With `normals`, if they were prepared, those come too. float32 stays float32.
        """
        control = with_axes(control, "control", 2, 2, dtype=None)
        dim = control.shape[1]
        control = shaped(control, "control", (self._cage_size, dim), control.dtype)
        count = len(self.welded)
        points, directions = outputs(out, (count, dim), (count, 3) if normals else None,
                                     control.dtype)
        try:  # each thread needs its own, and a fresh one costs page faults
            scratch = self._spare_scratch.pop()
        except IndexError:
            scratch = np.empty(self._scratch_size, np.uint8)
        _native.subdivide(self._handle, control.dtype == SINGLE, dim, control, scratch, points,
                          directions, threads)
        self._spare_scratch.append(scratch)
        return results(points, directions)
