"""Takes a good call of each function, in the package and in the extension, and spoils it."""

import random
import resource
import warnings

import numpy as np

import batten
from batten import _native
from support import CUBE, CUBE_FACES, ROOT, circle, cylinder

REFUSALS = (TypeError, ValueError, OverflowError, MemoryError, OSError, BufferError)
MEMORY_LIMIT = 1 << 28  # on top of what is in use, so that a huge count is refused at once
SOLID = (ROOT / "tests/fuzz/seeds/model.step/solid.step").read_bytes()


def public_calls():
    curve, tube, plan = circle(1), cylinder(1, 1), batten.Plan(8, 5)
    cube = batten.Subdivision(CUBE_FACES, normals=True)
    u, x = np.linspace(0, 1, 4), np.arange(8.0)
    pairs = np.random.default_rng(7).random((30, 2))
    data = {"points": CUBE, "parameters": x, "spacing": "chord"}
    loop = {"closed": False, **data}
    at = {"u": u, "threads": 1}
    return [
        (batten.Curve, {"points": curve.points, "degree": 2, "knots": curve.knots,
                        "weights": curve.weights, "outside": "wrap"}),
        (batten.Curve.from_scipy, {"spline": batten.Curve(CUBE).to_scipy()}),
        (curve, {"nu": 1, "out": np.empty((4, 2)), **at}),
        (curve.tangents, at), (curve.curvature, at), (curve.frenet_frames, at),
        (curve.frames, {"normal": (0, 0, 1), "accuracy": 0.1, **at}),
        (curve.length, {"start": 0, "end": 1, "accuracy": 0.1}),
        (curve.bounds, {"accuracy": 0.1}), (curve.continuity, {"u": 1, "tolerance": 0.1}),
        (curve.closest, {"points": pairs, "accuracy": 0.1}),
        (curve.flatten, {"tolerance": 0.1, "angle": 1, "max_segments": 999}),
        (batten.Ruler, {"curve": curve, "accuracy": 0.1}), (batten.Ruler(curve), {"distances": u}),
        (batten.Surface, {"points": tube.points, "degree": (2, 1), "knots": tube.knots,
                          "weights": tube.weights, "outside": "nan"}),
        (tube, {"v": u, "nu": (1, 0), "normals": False, "out": None, **at}),
        (tube.grid, {"v": u, "normals": True, "out": None, **at}), (tube.curvature, {"u": pairs}),
        (batten.Plan, {"count": 8, "samples": u, "degree": 3, "knots": None, "outside": "nan"}),
        (plan, {"control": CUBE, "weights": x + 1, "tangents": True, "out": None}),
        (plan.grid, {"v": plan, "control": np.ones((8, 8, 3)), "weights": None, "normals": True}),
        (batten.Subdivision, {"faces": CUBE_FACES, "levels": 1, "scheme": "catmull-clark",
                              "vertex_count": 8, "creases": {(0, 1): 2}, "max_faces": 999}),
        (cube, {"control": CUBE, "normals": True, "out": None}),
        (batten.interpolate, {"degree": 3, "ends": "clamped", "tangents": CUBE[:2], **data}),
        (batten.interpolate_locally, {"method": "akima", **loop}),
        (batten.hermite, {"tangents": CUBE, **data}),
        (batten.fit, {"count": 5, "degree": 2, "knots": None, "weights": x + 1, **loop}),
        (batten.fit_within, {"tolerance": 0.1, "degree": 3, **loop}),
        (batten.smooth, {"penalty": 1, **loop}),
        (batten.interpolate_surface, {"points": CUBE, "u": x, "degree": 1, "ends": "natural"}),
        (batten.fit_surface, {"points": pairs, "parameters": pairs, "count": 4, "degree": 2,
                              "penalty": 1, "outside": "clamp"}),
        (batten.tessellate, {"source": SOLID, "format": "step", "tolerance": 1, "angle": 1,
                             "max_edge": 99, "unit": "mm", "max_triangles": 999, "threads": 1})]


def native_calls():
    curve, tube, plan = circle(1)._handle, cylinder(1, 1)._handle, batten.Plan(8, 5)._handle
    cube = batten.Subdivision(CUBE_FACES, normals=True)
    u, x = np.linspace(0, 1, 4), np.arange(8.0)
    pairs = np.random.default_rng(7).random((30, 2))
    data, line = (3, CUBE, x, 0), (1, 2, np.array([0., 0, 1, 1]), 0)
    ruler, frames = _native.create_ruler(curve, 0)[0], _native.create_frames(curve, None, 0)
    new = np.empty
    evaluations = [(curve, 8), (curve, 8), (curve, 8), (curve, 36), (frames, 36), (ruler, 8),
                   (tube, 6), (tube, 4)]
    calls = [("evaluate", (quantity, handle, False, u, new(size), 1, 0, 0, None))
             for quantity, (handle, size) in enumerate(evaluations)]
    calls += [
        ("evaluate", (6, tube, True, u.astype("f"), new(6, "f"), 1, 0, 0, new(6, "f"))),
        ("evaluate_grid", (tube, False, u, u, new(48), new(48), 1)),
        ("create_curve", (line, 12, CUBE, x[1:3])),
        ("create_surface", (line, line, 6, CUBE, x[1:5])), ("describe", (tube,)),
        ("create_plan", (line, 4, u)), ("create_plan", ((3, 8, None, 0), 4, None)),
        ("plan_curves", (plan, False, 3, CUBE, x + 1, new(15), new(15), 1)),
        ("plan_grid", (plan, plan, False, 3, np.ones(192), np.ones(64), new(75), new(75), 1)),
        ("interpolate", (data, 3, 2, CUBE[:2])), ("interpolate_locally", (data, 1, False)),
        ("hermite", (data, CUBE)), ("fit", (data, x + 1, (2, 5, None, 0), False)),
        ("fit_within", (data, x + 1, 3, False, 0.1)), ("smooth", (data, x + 1, False, False, 1.0)),
        ("interpolate_surface", ((4, u, 0, 3, 0), (2, None, 1, 1, 0), 3, CUBE)),
        ("fit_surface", (2, pairs, pairs, None, line, (2, 4, None, 0), 1.0)),
        ("length", (curve, 0.0, 1.0, 0.0)), ("bounds", (tube, 0.1, new(6))),
        ("continuity", (curve, 1.0, 0.0)), ("create_ruler", (curve, 0.1)),
        ("create_frames", (curve, x[:3], 0.1)), ("create_projector", (tube, 0.1)),
        ("closest", (_native.create_projector(tube, 0), CUBE, new(16), new(8), 1)),
        ("flatten", (curve, 0.1, 0.0, 999)),
        ("create_subdivision", (8, np.full(6, 4, "I"), np.array(CUBE_FACES, "I"),
                                np.array([0, 1], "I"), x[1:2], 0, 1, True, True, False, 999)),
        ("subdivide", (cube._handle, False, 3, CUBE, new(cube._scratch_size, "B"), new(78),
                       new(78), 1)),
        ("tessellate", (b"a.step", SOLID, 1.0, 1.0, 0.0, 0.0, 999, False, 1))]
    functions = {name for name, item in vars(_native).items() if type(item) is type(len)}
    assert {name for name, _ in calls} == functions
    return [(getattr(_native, name), arguments) for name, arguments in calls]


def strangers():
    curve = circle(1)
    # No tiny number: as an angle, it would take seconds.
    return [None, True, -1, 0, 1, 2, 3, 5, 32, 2 ** 31 - 1, -2 ** 31, 2 ** 32, 2 ** 61, 2 ** 63 - 1,
            -2 ** 63, 10 ** 30, 0.5, -0.5, 1e300, np.nan, np.inf, -np.inf, 1j, "", "x\0",
            "wrap", "loop", "periodic", b"", b"12345678", bytearray(8), (), (1, 2), [], [[]],
            [[1], [2, 3]], {}, object(), np.empty(0), np.empty((0, 3)), np.empty((4, 0)),
            np.array(1.0), curve, curve.points, curve._handle, cylinder(1, 1)._handle,
            batten.Plan(8, 5)._handle, _native.describe(curve._handle)[1]]


def spoil(value, chance, others):
    if isinstance(value, tuple) and value and chance.random() < 0.8:
        index = chance.randrange(len(value))
        return value[:index] + (spoil(value[index], chance, others),) + value[index + 1:]
    if not isinstance(value, np.ndarray) or value.size == 0 or value.ndim == 0:
        return chance.choice(others)
    poisoned = value.copy()
    poisons = [np.nan, np.inf, 1e30, -1, 0] if value.dtype.kind == "f" else [0, 2, 99, 255]
    poisoned.flat[chance.randrange(value.size)] = chance.choice(poisons)
    return chance.choice([
        poisoned, poisoned, value[1:], value[:0], value[::-1], value.T, value[None], value.ravel(),
        np.concatenate([value, value]), value.astype(chance.choice(["f", "d", "I", "q", "O"])),
        np.frombuffer(b"x" + value.tobytes(), "B", offset=1), np.zeros_like(value),
        chance.choice(others), chance.choice(others)])


def main(seed, rounds):
    warnings.simplefilter("ignore")
    chance, others = random.Random(seed), strangers()
    calls = [(function, tuple(named), tuple(named.values())) for function, named in public_calls()]
    calls += [(function, None, arguments) for function, arguments in native_calls()]
    with open("/proc/self/statm") as status:
        limit = int(status.read().split()[0]) * resource.getpagesize() + MEMORY_LIMIT
    resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
    for function, names, good in calls:
        def call(arguments):
            return function(**dict(zip(names, arguments))) if names else function(*arguments)

        print(function, flush=True)
        call(good)
        refused = 0
        for _ in range(rounds):
            arguments = list(good)
            for index in chance.choices(range(len(good)), k=chance.choice([1, 1, 2])):
                arguments[index] = spoil(good[index], chance, others)
            try:
                call(arguments)
            except REFUSALS:
                refused += 1
        assert refused > 0, function
