"""The two ways in which calls of the extension are made."""

import threading
from collections.abc import Callable
from enum import IntEnum
from typing import Any, TypeVar

from . import _native
from ._arguments import SINGLE, Floats, Shape, output

T = TypeVar("T")

LONG_JOB = 20_000  # items; with fewer, a job is over before anybody could press Ctrl-C
WAKE_SECONDS = 0.1  # a signal may be delivered to another thread, and not end the wait


class Quantity(IntEnum):
    """In the order of native/evaluation.c."""

    CURVE_POINTS = 0
    CURVE_TANGENTS = 1
    CURVE_CURVATURE = 2
    FRENET_FRAMES = 3
    MINIMAL_FRAMES = 4
    RULER_POINTS = 5
    SURFACE_POINTS = 6
    SURFACE_CURVATURE = 7


def evaluate(quantity: Quantity, handle: _native.Handle, parameters: Floats, shape: Shape,
             out: Floats | None, threads: int, order: int = 0) -> Floats:
    dtype = parameters.dtype
    values = output(out, shape, dtype)
    _native.evaluate(quantity, handle, dtype == SINGLE, parameters, values, threads, order)
    return values


def interruptibly(items: float, function: Callable[..., T], *arguments: Any) -> T:
    """Makes a call that the library cannot cancel.

    A long one gets a thread, so that Ctrl-C ends the wait. The thread then finishes unheeded.
    """
    if items < LONG_JOB or threading.current_thread() is not threading.main_thread():
        return function(*arguments)
    result: list[T] = []
    errors: list[Exception] = []

    def work() -> None:
        try:
            result.append(function(*arguments))
        except Exception as error:
            errors.append(error)

    thread = threading.Thread(target=work, name="batten", daemon=True)
    thread.start()
    while thread.is_alive():
        thread.join(WAKE_SECONDS)
    if errors:
        raise errors.pop()
    return result[0]
