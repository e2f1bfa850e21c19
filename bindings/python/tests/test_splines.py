"""Curves, surfaces, plans and subdivision, against SciPy and closed forms."""

import pickle
import tracemalloc
import unittest

import numpy as np
from scipy.interpolate import BSpline, NdBSpline, splrep

import batten
from support import CUBE, CUBE_FACES, circle, close, cylinder, uneven_knots


class Curves(unittest.TestCase):
    def setUp(self):
        self.random = np.random.default_rng(1)
        self.curve = batten.Curve(self.random.random((9, 3)))

    def test_values_and_derivatives_are_scipys(self):
        for degree in range(6):
            for point_shape in (), (1,), (3,), (2, 3):
                for extrapolate in True, False, "periodic":
                    spline = BSpline(uneven_knots(self.random, 8, degree),
                                     self.random.random((8,) + point_shape), degree, extrapolate)
                    curve = batten.Curve.from_scipy(spline)
                    for u in 0.3, [], self.random.uniform(-0.1, 1.1, (4, 5)):
                        for nu in range(min(degree, 2) + 1):
                            close(curve(u, nu), spline(u, nu), 1e-10)
                        np.testing.assert_array_equal(curve.to_scipy()(u), spline(u))

    def test_fitpacks_padding_is_dropped(self):
        spline = BSpline(*splrep(range(9), self.random.random(9)))
        close(batten.Curve.from_scipy(spline)([0, 2.5, 8]), spline([0, 2.5, 8]))

    def test_scipy_gets_no_rational_curve(self):
        self.assertRaisesRegex(batten.UnsupportedError, "rational", circle(1).to_scipy)

    def test_float32_stays(self):
        u = self.random.random(100, np.float32)
        self.assertEqual(self.curve(u).dtype, np.float32)
        self.assertEqual(self.curve(u[0]).dtype, np.float32)
        self.assertEqual(self.curve([0, 1]).dtype, np.float64)
        close(self.curve(u), self.curve(u.astype(float)), 4e-6)

    def test_any_layout_gives_the_same_points(self):
        u = self.random.random((6, 4))
        unaligned = np.frombuffer(b"x" + u.tobytes(), offset=1).reshape(u.shape)
        for same in np.asfortranarray(u), u.astype(">f8"), u.repeat(2, 1)[:, ::2], unaligned:
            close(self.curve(same), self.curve(u), 0)

    def test_contiguous_arrays_are_not_copied(self):
        u = self.random.random(100_000)
        out = np.empty((len(u), 3))
        tracemalloc.start()
        self.assertIs(self.curve(u, out=out), out)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        self.assertLess(peak, u.nbytes / 10)
        close(out, self.curve.to_scipy()(u))

    def test_a_call_in_slices_has_the_bits_of_short_ones(self):
        u = self.random.random(1_500_000, np.float32)
        for call in self.curve, self.curve.frenet_frames:
            whole = np.concatenate([call(part) for part in np.split(u, 10)])
            self.assertTrue(np.array_equal(call(u), whole))

    def test_a_wrong_out_is_refused(self):
        u = np.zeros(4)
        shared = np.zeros((4, 3))
        self.assertRaisesRegex(TypeError, "float64", self.curve, u, 0, np.zeros((4, 3), "f"))
        self.assertRaisesRegex(ValueError, "shape", self.curve, u, 0, np.zeros((3, 4)))
        self.assertRaisesRegex(ValueError, "contiguous", self.curve, u, 0, np.zeros((3, 4)).T)
        self.assertRaisesRegex(ValueError, "overlaps", self.curve, shared.ravel()[:4], 0, shared)
        self.assertRaisesRegex(ValueError, "read-only", self.curve, np.zeros(9), 0,
                               self.curve.points)

    def test_errors_have_the_librarys_message(self):
        with self.assertRaisesRegex(ValueError, r"knots\[3\] = 0.2 is less than knots\[2\]"):
            batten.Curve([0, 1, 2], 1, [0, 0, 0.3, 0.2, 1])
        self.assertRaises(batten.UnsupportedError, batten.Curve, np.zeros(50), 40)
        self.assertRaisesRegex(TypeError, "real numbers", self.curve, 1j)

    def test_its_arrays_outlive_it(self):
        points = self.random.random((5, 2))
        kept = batten.Curve(points).points
        batten.Curve(points + 1)
        close(kept, points, 0)


class Surfaces(unittest.TestCase):
    def test_values_and_normals_are_scipys(self):
        random = np.random.default_rng(2)
        knots = uneven_knots(random, 6, 3), uneven_knots(random, 5, 2)
        points = random.random((6, 5, 3))
        surface = batten.Surface(points, (3, 2), knots)
        spline = NdBSpline(knots, points, (3, 2))
        u, v = random.random(7), random.random(4)
        pairs = np.stack(np.meshgrid(u, v, indexing="ij"), -1)
        normals = np.cross(spline(pairs, nu=(1, 0)), spline(pairs, nu=(0, 1)))
        normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
        for found in (surface.grid(u, v, normals=True), surface(pairs, normals=True),
                      surface(u[:, None], v, normals=True)):
            close(found, (spline(pairs), normals))
        close(surface(pairs, nu=(2, 1)), spline(pairs, nu=(2, 1)), 1e-10)
        self.assertEqual(surface.grid(u.astype("f"), 0.5).dtype, np.float32)
        self.assertEqual(surface.grid(u.astype("f"), v).dtype, np.float64)

    def test_a_grid_in_slices(self):
        u = np.linspace(0, 4, 1300, dtype="f")
        v = u / 4
        surface = cylinder(2, 1)
        whole = np.concatenate([surface.grid(part, v) for part in np.split(u, 10)])
        self.assertTrue(np.array_equal(surface.grid(u, v), whole))


class Plans(unittest.TestCase):
    def test_curves_and_grids(self):
        random = np.random.default_rng(3)
        knots, u = uneven_knots(random, 7, 3), random.random(5)
        plan = batten.Plan(7, u, 3, knots)
        control = random.random((2, 4, 7, 3))
        spline = BSpline(knots, control, 3, axis=2)
        close(plan(control, tangents=True), (spline(u), spline(u, 1)))
        self.assertEqual(plan(control.astype("f")).dtype, np.float32)

        tube = cylinder(2, 1)
        around = batten.Plan(9, 11, 2, tube.knots[0])
        close(around.grid(batten.Plan(2, 3, 1), tube.points, tube.weights, normals=True),
              tube.grid(np.linspace(0, 4, 11), [0, 0.5, 1], normals=True))
        close(around(circle(2).points, circle(2).weights), circle(2)(np.linspace(0, 4, 11)))


class Subdivisions(unittest.TestCase):
    def test_a_cubes_corners(self):
        for options, factor in ({}, 5 / 9), ({"limit": True}, 1 / 2):
            cube = batten.Subdivision(CUBE_FACES, **options)
            self.assertEqual(cube.faces.shape, (24, 4))
            close(cube(CUBE)[:8], CUBE * factor)
        pinned = batten.Subdivision(np.array(CUBE_FACES), 2, creases={(3, 3): 10}, normals=True)
        points, normals = pinned(CUBE.astype("f"), normals=True)
        close(points[3], CUBE[3], 0)
        close(normals[4], CUBE[4] / 3 ** 0.5, 1e-6)

    def test_loop(self):
        tetrahedron = batten.Subdivision([(0, 1, 2), (0, 3, 1), (0, 2, 3), (1, 3, 2)], 1, "loop")
        self.assertEqual(tetrahedron.faces.shape, (16, 3))
        close(tetrahedron(np.identity(4))[0], np.array([7, 3, 3, 3]) / 16)

    def test_indices_do_not_wrap(self):
        self.assertRaisesRegex(ValueError, "32 bits", batten.Subdivision, [(0, 1, 2 ** 32 + 2)])


class Pickles(unittest.TestCase):
    def test_copies_give_the_same_bits(self):
        ring = circle(1)
        wrapped = batten.Curve(ring.points, 2, ring.knots, ring.weights, "wrap")
        for original, argument in [
                (wrapped, [0.3, 5.1]), (batten.Curve([1, 4, 2, 3, 7]), 0.4),
                (cylinder(1, 2), [0.3, 0.7]), (batten.Ruler(ring, 1e-3), [1, 2]),
                (batten.Plan(8, [0.1, 0.7], 2), CUBE), (batten.Plan(8, 5), CUBE),
                (batten.Subdivision(CUBE_FACES, 2, creases={(0, 1): 1.5}), CUBE)]:
            close(pickle.loads(pickle.dumps(original))(argument), original(argument), 0)
