"""Meshes from CAD files."""

import errno
import os
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from . import _native
from ._arguments import Floats, Indices, choice, positive

# The triangles of one of the file's faces, as native/tessellation.c writes them.
PATCH = np.dtype([("triangle_count", np.uint32), ("rgba", np.float32, 4)])

MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}


class MeshWarning(UserWarning):
    """A mesh is not all of its file, or something in the file had to be guessed."""


@dataclass(frozen=True, eq=False)
class Part:
    """One placing of a body, or a group of other parts."""

    name: str
    parent: int | None  #: an earlier index into Mesh.parts
    body: int | None  #: the same for parts of one shape; None for a group
    placement: Floats = field(repr=False)  #: 4 by 4, from the body to the mesh; already applied
    vertices: slice  #: its rows of Mesh.vertices
    faces: slice  #: its rows of Mesh.faces


@dataclass(frozen=True, eq=False, repr=False)
class Mesh:
    """All that a file places, as triangles.

    Each face of the model has vertices of its own, for their normals. `welded[faces]` gives
    triangles that share theirs.
    """

    vertices: Floats  #: (n, 3)
    faces: Indices  #: (m, 3), counter-clockwise from outside
    normals: Floats  #: (n, 3)
    uv: Floats  #: (n, 2), on the model's surfaces
    welded: Indices  #: for each vertex, the first one at the same place
    parts: list[Part]
    problems: list[str]  #: with none, the mesh is all of the file's surfaces
    unit: float | None  #: in millimetres, if it is known
    tolerance: float  #: the one that applied
    deviation: float  #: the largest distance that was measured from the surfaces
    open_edges: int  #: edges of one triangle alone, once welded
    _patches: bytes

    @property
    def colours(self) -> Floats:
        """(m, 4): each triangle's RGBA from 0 to 1, or NaN where the file gives none."""
        patches = np.frombuffer(self._patches, PATCH)
        return np.repeat(patches["rgba"], patches["triangle_count"], axis=0)

    def __repr__(self) -> str:
        return (f"<batten.Mesh: {len(self.vertices)} vertices, {len(self.faces)} faces, "
                f"{len(self.parts)} parts, {len(self.problems)} problems>")


def _parts(instances: "list[_native.Instance]") -> Iterator[Part]:
    vertex = triangle = 0
    for name, parent, body, rows, vertex_count, triangle_count in instances:
        placement = np.identity(4)
        placement[:3] = np.frombuffer(rows).reshape(3, 4)
        yield Part(name, parent, body, placement, slice(vertex, vertex + vertex_count),
                   slice(triangle, triangle + triangle_count))
        vertex += vertex_count
        triangle += triangle_count


def _warn(name: str, mesh: Mesh, remark: str | None) -> None:
    messages = [remark] if remark else []
    if mesh.problems:
        more = len(mesh.problems) - 1
        messages.append(mesh.problems[0] + (f" (and {more} more in .problems)" if more else ""))
    elif len(mesh.faces) == 0:
        messages.append(f"{name}: it has no surfaces")
    for message in messages:
        warnings.warn(message, MeshWarning, stacklevel=3)


def tessellate(source: str | os.PathLike[str] | bytes | bytearray | memoryview,
               tolerance: float | None = None, *, format: str | None = None,
               angle: float | None = None, max_edge: float | None = None,
               unit: str | float | None = None, max_triangles: int | None = None,
               prove: bool = False, threads: int = 0) -> Mesh:
    """Meshes the surfaces of a STEP, IGES, OBJ, JSON, DXF or Bézier patch file.

    `source` is a path, whose ending picks the format, or a file's bytes with a `format` such as
    "step". The mesh is within `tolerance` of the surfaces; by default, 1/1000 of the diagonal and
    30 degrees. `angle` limits the turn along an edge, in radians, and `max_edge` its length. `unit`
    is "mm", "cm", "m", "in", "ft" or a number of millimetres; by default the file's own, and
    millimetres for STEP. With `prove`, the tolerance on splines is proved rather than sampled.

    What is left out is listed in Mesh.problems, with a MeshWarning. A file that cannot be read at
    all raises OSError or ValueError; more than `max_triangles` (20 million), UnsupportedError.
    """
    content = None
    if isinstance(source, (bytes, bytearray, memoryview)):
        if not isinstance(format, str):
            raise TypeError("a file's bytes need a format, such as format='step'")
        content = source
        name = "<bytes>." + format.removeprefix(".")
    elif format is None:
        name = os.fsdecode(source)
    else:
        raise TypeError("a format goes with a file's bytes; for a path, the ending picks it")
    if isinstance(unit, str):
        choice(unit, "unit", tuple(MILLIMETRES))
        unit = MILLIMETRES[unit]
    try:
        (arrays, patches, instances, problems, remark, millimetres, applied, deviation,
         open_edges) = _native.tessellate(
            os.fsencode(name), content, positive(tolerance, "tolerance"), positive(angle, "angle"),
            positive(max_edge, "max_edge"), positive(unit, "unit"),
            positive(max_triangles, "max_triangles"), prove, threads)
    except OSError as error:
        if type(error) is OSError and content is None and not os.path.exists(name):
            raise FileNotFoundError(errno.ENOENT, str(error)) from None
        raise
    vertices, normals, uv, welded, faces = arrays
    mesh = Mesh(np.frombuffer(vertices).reshape(-1, 3),
                np.frombuffer(faces, np.uint32).reshape(-1, 3),
                np.frombuffer(normals).reshape(-1, 3), np.frombuffer(uv).reshape(-1, 2),
                np.frombuffer(welded, np.uint32), list(_parts(instances)), problems,
                millimetres or None, applied, deviation, open_edges, patches)
    _warn(name, mesh, remark)
    return mesh
