"""Interpolation and fits against SciPy, and measures against closed forms."""

import unittest

import numpy as np
from scipy import interpolate

import batten
from support import circle, close, cylinder, uneven_knots


class Fits(unittest.TestCase):
    def setUp(self):
        self.random = np.random.default_rng(4)
        self.x = uneven_knots(self.random, 30, 1)[1:-1]
        self.y = self.random.random((30, 2))
        self.u = self.random.random(50)

    def agree(self, curve, reference, tolerance=1e-10):
        close(curve(self.u), reference(self.u), tolerance)

    def test_interpolation(self):
        x, y = self.x, self.y
        y[-1] = y[0]
        for ends in "not-a-knot", "natural", "periodic":
            self.agree(batten.interpolate(y, x, ends=ends), interpolate.CubicSpline(x, y, 0, ends))
        self.agree(batten.interpolate(y, x, tangents=y[3:5]),
                   interpolate.CubicSpline(x, y, 0, ((1, y[3]), (1, y[4]))))
        self.agree(batten.hermite(y, -y, x), interpolate.CubicHermiteSpline(x, y, -y))

    def test_spacing(self):
        for spacing, end in ("chord", 13), ("uniform", 2), ("centripetal", 5):
            self.assertEqual(batten.interpolate([0, 4, 13], spacing=spacing).domain, (0, end))

    def test_local_methods(self):
        x, y = self.x, self.y
        for method, reference in [
                ("monotone", interpolate.PchipInterpolator(x, y)),
                ("akima", interpolate.Akima1DInterpolator(x, y)),
                ("modified-akima", interpolate.Akima1DInterpolator(x, y, method="makima"))]:
            self.agree(batten.interpolate_locally(y, x, method=method), reference)
        close(batten.interpolate_locally(y, spacing="uniform")(5, 1), (y[6] - y[4]) / 2)

    def test_approximation(self):
        x, y = self.x, self.y[:, 0]
        knots, weights = uneven_knots(self.random, 8, 3), 1 + self.random.random(30)
        self.agree(batten.fit(y, 8, x, knots=knots, weights=weights),
                   interpolate.make_lsq_spline(x, y, knots, w=weights))
        self.agree(batten.smooth(y, x, penalty=1e-3),
                   interpolate.make_smoothing_spline(x, y, lam=1e-3))
        self.assertLess(np.ptp(batten.smooth(y, x)(x)), np.ptp(y))
        wave = batten.fit_within(np.sin(6 * x), 1e-2, x)
        close(wave(x), np.sin(6 * x), 1e-2)
        self.assertLess(len(wave.points), 10)
        self.assertEqual(batten.fit(self.y, 8, closed=True).outside, "wrap")

    def test_a_long_job_returns_and_raises_as_a_short_one(self):
        x = np.linspace(0, 1, 30_000)
        y = x ** 3
        self.agree(batten.interpolate(y, x), lambda u: u ** 3)
        y[777] = np.nan
        self.assertRaisesRegex(ValueError, "row 777", batten.interpolate, y, x)

    def test_surfaces_reproduce_a_polynomial(self):
        u, v = self.x, np.linspace(0, 1, 5)
        pairs = self.random.random((400, 2))
        heights = pairs[:, 0] ** 3 * pairs[:, 1]
        close(batten.interpolate_surface(np.outer(u ** 3, v), u, v, degree=(3, 1))(pairs), heights)
        close(batten.fit_surface(heights, pairs, (5, 4))(pairs), heights, 1e-10)


class Measures(unittest.TestCase):
    def test_a_circle(self):
        ring = circle(2)
        u = np.linspace(0, 4, 9)
        radial = ring(u) / 2
        across = radial @ [[0, 1], [-1, 0]]
        close(ring.length(), 4 * np.pi, 1e-10)
        close(ring.length(1, 2), np.pi, 1e-10)
        close(ring.bounds(), [(-2, -2), (2, 2)], 1e-8)
        close(ring.curvature(u), (np.full(9, 0.5), np.zeros(9)))
        close(ring.tangents(u), across)
        close(ring.frenet_frames(u)[:, :2, :2], np.stack([across, -radial], 1))
        close(ring.frames(u, normal=(0, 0, 1))[:, 1], [(0, 0, 1)] * 9, 1e-6)
        close(ring.closest(5 * radial[1:-1]), (u[1:-1], np.full(7, 3)), 1e-9)
        self.assertEqual(ring.continuity(1)[1], 2)

        ruler = batten.Ruler(circle(2))
        close(ruler(2), [2 * np.cos(1), 2 * np.sin(1)], 2e-5)
        close(ruler.parameters(ruler.length / 4), 1, 1e-5)

        points, parameters = ring.flatten(1e-3)
        close(points, ring(parameters))
        self.assertLessEqual(2 - np.hypot(*(points[1:] + points[:-1]).T / 2).min(), 1e-3)

    def test_a_cylinder(self):
        tube = cylinder(2, 4)
        close(tube.bounds(), [(-2, -2, 0), (2, 2, 4)], 1e-8)
        close(tube.curvature(0.3, 0.5), (0, -0.25))
        points = np.random.default_rng(5).uniform(1, 3, (1000, 3))
        pairs, distances = tube.closest(points)
        close(distances, abs(np.hypot(points[:, 0], points[:, 1]) - 2), 1e-9)
        close(np.linalg.norm(tube(pairs) - points, axis=1), distances, 1e-9)
