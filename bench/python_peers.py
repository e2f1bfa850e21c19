"""Peers that run in Python. To add one, write a function and list it in PEERS.

The function gets a workload's arrays, as `batten_bench --export WORKLOAD` writes them, and does
its preparation off the clock.
"""

from dataclasses import dataclass
from typing import Any, Callable

import numpy as np
import PIL
import scipy
from PIL import Image
from scipy import ndimage
from scipy.interpolate import BSpline, make_interp_spline

Arrays = dict[str, Any]
VERSIONS = f"SciPy {scipy.__version__}, Pillow {PIL.__version__}"


@dataclass
class Run:
    timed: Callable[[], Any]
    collect: Callable[[Any], Any] = np.asarray  # puts the result in Batten's layout, off the clock
    tolerance: float = 1e-11  # of the largest value


def spline_of(data: Arrays) -> Callable[[], Any]:
    points = data["points"].reshape(-1, int(data["dim"][0]))
    if data["weights"].size:
        points = np.column_stack([points * data["weights"][:, None], data["weights"]])
    knots, degree = data["knots"], int(data["degree"][0])
    return lambda: BSpline.construct_fast(knots, points, degree)


def curve(data: Arrays) -> Run:
    spline, u, order = spline_of(data)(), data["u"], int(data["derivative"][0])
    if order:
        spline = spline.derivative(order)
    return Run(lambda: spline(u))


def rational_curve(data: Arrays) -> Run:
    spline, u = spline_of(data)(), data["u"]

    def project() -> Any:
        points = spline(u)
        return points[:, :-1] / points[:, -1:]

    return Run(project)


def curve_in_batches(size: int) -> Callable[[Arrays], Run]:
    def prepare(data: Arrays) -> Run:
        spline, batches = spline_of(data)(), list(data["u"].reshape(-1, size))
        return Run(lambda: [spline(u) for u in batches])

    return prepare


def create_and_sample(data: Arrays) -> Run:
    create, u = spline_of(data), data["u"]
    return Run(lambda: create()(u))


def design_matrix(data: Arrays) -> Run:
    u, knots, degree = data["u"], data["knots"], int(data["degree"][0])
    return Run(
        lambda: BSpline.design_matrix(u, knots, degree),
        lambda matrix: np.append(matrix.data, matrix.indices[::degree + 1]),
    )


def interpolate(data: Arrays) -> Run:
    u, points = data["u"], data["points"].reshape(-1, 3)
    return Run(lambda: make_interp_spline(u, points), lambda spline: spline(data["probes"]))


def pixels_of(data: Arrays) -> tuple[Any, int, int]:
    before, after = map(int, data["sides"])
    pixels = data["pixels"].astype(np.uint8).reshape(before, before, -1)
    return pixels, after, int(data["step"][0])


def zoom(data: Arrays) -> Run:
    pixels, side, step = pixels_of(data)
    planes = np.moveaxis(pixels, 2, 0).copy()
    return Run(
        lambda: [ndimage.zoom(plane, side / len(plane), mode="reflect", grid_mode=True)
                 for plane in planes],
        lambda planes: np.stack(planes, -1).ravel()[::step], 1.5 / 255)


def pillow(data: Arrays) -> Run:
    """Its cubic is Keys's, and it rounds between the two passes."""
    pixels, side, step = pixels_of(data)
    image = Image.fromarray(pixels.squeeze())
    return Run(lambda: image.resize((side, side), Image.BICUBIC),
               lambda resized: np.asarray(resized).ravel()[::step], 2.5 / 255)


# A pattern for the workloads, the contender's name, and its function.
PEERS: list[tuple[str, str, Callable[[Arrays], Run]]] = [
    ("curve/(derivative_)?(random|sorted|even)", "scipy", curve),
    ("curve/rational_(random|sorted)", "scipy", rational_curve),
    ("curve/batch_8", "scipy", curve_in_batches(8)),
    ("curve/batch_64", "scipy", curve_in_batches(64)),
    ("curve/create_and_sample", "scipy", create_and_sample),
    ("basis/(random|sorted)", "scipy", design_matrix),
    (".*interpolate.*", "scipy", interpolate),
    (".*image.enlarge.*", "ndimage", zoom),
    (".*image.*", "pillow", pillow),
]
