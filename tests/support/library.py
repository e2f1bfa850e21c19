"""The shared library that the first argument names, through ctypes."""

import ctypes as c
import os
import sys

if "ASAN_OPTIONS" in os.environ:
    sys.exit(77)  # a sanitized library cannot be loaded into a plain interpreter

batten = c.CDLL(sys.argv.pop(1))
batten.batten_last_error.restype = c.c_char_p
INT, SIZE, POINTER = c.c_int, c.c_size_t, c.c_void_p


def struct(*types):
    fields = [(f"f{i}", kind) for i, kind in enumerate(types)]
    return type("Struct", (c.Structure,), {"_fields_": fields})


def at(array):
    return POINTER(None if array is None else array.ctypes.data)


def call(name, *arguments):
    assert getattr(batten, "batten_" + name)(*arguments) == 0, batten.batten_last_error()


def make(name, *arguments):
    made = POINTER()
    call(name, *arguments, c.byref(made))
    return made
