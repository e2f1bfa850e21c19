"""Fast, accurate B-splines and NURBS on NumPy arrays, and meshes from STEP and IGES files.

Bad input raises ValueError or TypeError, with the cause. Splines, plans and subdivisions never
change, so threads may share them. `threads` is the most that a call may use; 0 means as many as
pay off.
"""

from . import _native
from ._curve import Curve, Ruler
from ._fits import (fit, fit_surface, fit_within, hermite, interpolate, interpolate_locally,
                    interpolate_surface, smooth)
from ._mesh import Mesh, MeshWarning, Part, tessellate
from ._native import UnsupportedError
from ._plan import Plan
from ._subdivision import Subdivision
from ._surface import Surface

__all__ = [
    "Curve", "Mesh", "MeshWarning", "Part", "Plan", "Ruler", "Subdivision", "Surface",
    "UnsupportedError", "fit", "fit_surface", "fit_within", "hermite", "interpolate",
    "interpolate_locally", "interpolate_surface", "missing_libraries", "smooth", "tessellate",
]

__version__: str = _native.version

#: Those of expat, jansson, openmp, png, sleef and zlib that this build does without.
missing_libraries: tuple[str, ...] = tuple(_native.missing_libraries.split())

# Pickles name a class by its module, and should outlast a move from one file to another.
for _class in Curve, Mesh, MeshWarning, Part, Plan, Ruler, Subdivision, Surface:
    _class.__module__ = __name__
