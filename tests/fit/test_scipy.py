"""The fits against the current SciPy, and against dense linear algebra where it has no such fit."""

import ctypes as c
import unittest

from fits import CROSS_VALIDATE, WRAP, Axis, at, curve, np, smooth, surface, within

from scipy import interpolate as sp
from scipy.optimize import minimize_scalar


def chord_lengths(points):
    return np.r_[0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))]


def folded(design, degree):
    """The columns of a closed spline's last control points, added to those of its first."""
    period = design.shape[1] - degree
    return design @ np.eye(period)[np.arange(design.shape[1]) % period]


def smoothing_system(knots, u, closed):
    """The design matrix, and the Gram matrix of the second derivatives by Gauss's rule."""
    basis = sp.BSpline(knots, np.eye(len(knots) - 4), 3)
    ends = knots[3:-3]
    half = np.diff(ends) / 2
    nodes = np.r_[ends[:-1] + half * (1 - 3 ** -0.5), ends[:-1] + half * (1 + 3 ** -0.5)]
    design, bending = basis(u), np.sqrt(np.r_[half, half])[:, None] * basis(nodes, 2)
    if closed:
        design, bending = folded(design, 3), folded(bending, 3)
    return design, bending.T @ bending


def fewest_of_scipy(u, points, tolerance, closed):
    """The fewest control points with which some `s` of make_splprep holds the tolerance."""
    counts = []
    for share in np.geomspace(1, 0.01, 12):
        spline = sp.make_splprep(points.T, u=u, s=share * len(u) * tolerance ** 2,
                                 bc_type="periodic" if closed else None)[0]
        if np.linalg.norm(spline(u).T - points, axis=1).max() <= tolerance:
            counts.append(len(spline.t) - 4)
            if len(counts) == 2:
                break
    return min(counts)


class Fits(unittest.TestCase):
    def setUp(self):
        self.random = np.random.default_rng(1)

    def uneven(self, n):
        return np.cumsum(self.random.uniform(0.1, 1, n) ** 2)

    def noisy(self, u):
        return np.sin(9 * (u - u[0]) / np.ptp(u)) + self.random.normal(0, 0.1, len(u))

    def agree(self, got, want, tolerance=1e-10):
        np.testing.assert_allclose(got, want, rtol=0, atol=tolerance * np.abs(want).max())


class LocalRules(Fits):
    RULES = {"monotone": sp.PchipInterpolator, "akima": sp.Akima1DInterpolator,
             "modified_akima": lambda u, y: sp.Akima1DInterpolator(u, y, method="makima")}

    def test_open(self):
        for name, theirs in self.RULES.items():
            for n in (2, 3, 4, 5, 40, 20000):
                u = self.uneven(n)
                steps = np.repeat(self.random.integers(0, 4, n), 3)[:n]
                points = np.c_[self.random.normal(size=n), steps, np.abs(u - u[n // 2]),
                               np.exp(np.linspace(0, 30, n))]
                probes = np.sort(self.random.uniform(u[0], u[-1], 1000))
                for got, y in zip(curve(name, u, points, 0)(probes).T, points.T):
                    with self.subTest(name=name, n=n):
                        furthest_used = np.minimum(np.searchsorted(u, probes) + 2, n - 1)
                        size = np.maximum(np.abs(y[furthest_used]), 1)
                        self.assertLess(np.abs((got - theirs(u, y)(probes)) / size).max(), 1e-11)

    def test_closed_is_the_middle_of_five_periods(self):
        for name, theirs in self.RULES.items():
            for n in (3, 4, 30):
                u, y = self.uneven(n), self.random.normal(size=n)
                y[-1] = y[0]
                repeated = np.concatenate([u[:-1] + k * np.ptp(u) for k in range(-2, 3)])
                probes = np.linspace(u[0], u[-1], 300)
                self.agree(curve(name, u, y, 1)(probes),
                           theirs(repeated, np.tile(y[:-1], 5))(probes))


class Smoothing(Fits):
    def test_given_penalties(self):
        for n in (5, 60, 3000):
            u, weights = self.uneven(n), self.random.uniform(0.5, 2, n)
            points = np.c_[self.noisy(u), self.noisy(u)]
            for penalty in (0, 1e-4, 1, 100):
                want = sp.make_smoothing_spline(u, points, weights ** 2, penalty)
                got = smooth(u, points, penalty, weights)[0]
                np.testing.assert_array_equal(got.t, want.t)
                self.agree(got.c, want.c, 1e-8)

    def test_an_infinite_penalty_gives_the_regression_line(self):
        u = self.uneven(500)
        y = self.noisy(u)
        self.agree(smooth(u, y, np.inf)[0](u), np.polyval(np.polyfit(u, y, 1), u))

    def test_cross_validation(self):
        for n in (40, 200):
            u = self.uneven(n)
            u *= 20 / u[-1]  # SciPy only looks for penalties from 0 to n, to within 1e-5
            y = self.noisy(u)
            got, penalty = smooth(u, y, CROSS_VALIDATE)
            self.agree(got(u), sp.make_smoothing_spline(u, y)(u), 1e-4)
            self.agree(got(u), sp.make_smoothing_spline(u, y, lam=penalty)(u), 1e-8)
            for scale in (1e-9, 1e9):
                self.agree(smooth(scale * u, y, CROSS_VALIDATE)[0](scale * u), got(u), 1e-6)

    def test_closed_weighted_and_repeated_against_dense_algebra(self):
        for closed in (False, True):
            u = np.sort(self.random.choice(self.uneven(40), 90))
            y, weights = self.noisy(u), self.random.choice([0, 0.5, 1, 3], 90)
            got, penalty = smooth(u, y, CROSS_VALIDATE, weights, closed)
            design, gram = smoothing_system(got.t, u, closed)
            design *= weights[:, None]

            def solver(penalty):
                return np.linalg.solve(design.T @ design + penalty * gram, design.T)

            def score(log_penalty):
                hat = design @ solver(np.exp(log_penalty))
                return (np.linalg.norm(weights * y - hat @ (weights * y))
                        / (np.count_nonzero(weights) - np.trace(hat)))

            self.agree(got.c[:len(gram)], solver(penalty) @ (weights * y), 1e-8)
            start = min(np.arange(-12, 8, 0.5), key=score)
            best = minimize_scalar(score, bounds=(start - 0.5, start + 0.5)).x
            self.assertAlmostEqual(np.log(penalty), best, delta=0.005)

    def test_parameters_that_differ_by_rounding_act_as_one(self):
        u = self.uneven(50)
        crowded = (u[:, None] * (1 + 2.0 ** -51 * np.arange(5))).ravel()
        y = self.noisy(crowded)
        want = sp.make_smoothing_spline(u, y.reshape(50, 5).mean(1), np.full(50, 5.0), 0.3)
        probes = np.linspace(u[0], u[-1], 400)
        self.agree(smooth(crowded, y, 0.3)[0](probes), want(probes), 1e-9)

    def test_many_random_parameters_keep_a_wave_as_theory_says(self):
        """A wave of frequency k is damped by 1 + penalty k^4 / density."""
        u = np.r_[0, np.sort(self.random.uniform(0, 1, 200000)), 1]
        steps = np.diff(u)
        weights = np.sqrt(np.r_[steps, 0] + np.r_[0, steps]) / 2 ** 0.5
        y = np.cos(2 * np.pi * u)
        weights[0] = np.hypot(weights[0], weights[-1])
        self.agree(smooth(u, y, (2 * np.pi) ** -4, weights, True)[0](u), y / 2, 1e-8)


class LeastSquares(Fits):
    def test_rows_of_weight_zero(self):
        u = self.uneven(200)
        y, weights = self.noisy(u), np.ones(200)
        weights[50:150] = 0
        for degree in range(1, 6):
            got = curve("fit", u, y, at(weights), c.byref(Axis(degree, 40)))
            kept = weights > 0
            self.agree(got(u[kept]), sp.make_lsq_spline(u, y, got.t, degree, weights)(u[kept]))

    def test_closed(self):
        for degree in range(7):
            for n, period in ((300, 1), (300, 2), (300, 9), (300, 40), (13, 12)):
                u, weights = self.uneven(n), self.random.uniform(0.5, 2, n)
                y = self.noisy(u)
                got = curve("fit_closed", u, y, at(weights), c.byref(Axis(degree, period + degree)))
                design = folded(sp.BSpline.design_matrix(u, got.t, degree).toarray(), degree)
                want = np.linalg.lstsq(weights[:, None] * design, weights * y)[0]
                self.agree(got.c, np.resize(want, period + degree))
                for order in range(degree):
                    np.testing.assert_allclose(got(u[0], order), got(u[-1], order), 1e-9, 1e-9)

    def test_closed_on_given_knots(self):
        u = np.r_[0, np.sort(self.random.uniform(0, 1, 300)), 1]
        y = self.noisy(u)
        y[-1] = y[0]
        inner = np.linspace(0, 1, 12)[1:-1] ** 1.3
        knots = np.r_[[0] * 4, inner, [1] * 4]
        got = curve("fit_closed", u, y, None, c.byref(Axis(3, 14, at(knots), 18)))
        self.agree(got(u), sp.splev(u, sp.splrep(u, y, t=inner, per=True)))

    def test_surfaces(self):
        uv = self.random.uniform(0, 1, (3000, 2)) ** [1, 1.5] * [3, 50]
        z = np.sin(2 * uv[:, 0]) * np.cos(uv[:, 1] / 9) + self.random.normal(0, 0.1, 3000)
        weights = self.random.uniform(0.5, 2, 3000)
        for p, q, m, n in ((3, 3, 12, 9), (1, 4, 5, 14), (5, 2, 6, 3)):
            got = surface(uv, z, Axis(p, m), Axis(q, n), weights)
            want = sp.LSQBivariateSpline(*uv.T, z, got.t[0][p + 1:m], got.t[1][q + 1:n], weights,
                                         [*got.t[0][[0, -1]], *got.t[1][[0, -1]]], p, q)
            self.agree(got.c.ravel(), want.get_coeffs())

    def test_closed_surfaces(self):
        uv = self.random.uniform(0, 1, (600, 2))
        points = self.random.normal(size=(600, 3))
        for closed in ((1, 0), (0, 1), (1, 1)):
            got = surface(uv, points, Axis(3, 12, None, 0, WRAP * closed[0]),
                          Axis(2, 7, None, 0, WRAP * closed[1]))
            a, b = (folded(sp.BSpline.design_matrix(x, t, p).toarray(), p * wraps)
                    for x, t, p, wraps in zip(uv.T, got.t, got.k, closed))
            design = (a[:, :, None] * b[:, None, :]).reshape(600, -1)
            self.agree(got(uv), design @ np.linalg.lstsq(design, points)[0])

    def test_a_penalty_damps_waves_as_a_thin_plate_does(self):
        """In any direction, a wave of frequency k is damped by 1 + penalty k^4 / density."""
        uv = np.mgrid[0:1:81j, 0:2:81j].reshape(2, -1).T.copy()
        weights = np.where((uv[:, 0] < 1) & (uv[:, 1] < 2), 1.0, 0)
        for wave in 2 * np.pi * np.array([[1, 0], [0, 0.5], [1, 0.5]]):
            z = np.sin(uv @ wave)
            for spans in (10, 20, 40):  # the energy is right to the square of their length
                axis = Axis(3, spans + 3, None, 0, WRAP)
                got = surface(uv, z, axis, axis, weights, 80 * 80 / 2 / (wave @ wave) ** 2)
                self.agree(got(uv), z / 2, (2 * np.pi / spans) ** 2 / 3)


class Tolerance(Fits):
    def shapes(self):
        t = np.linspace(0, 2 * np.pi, 600)
        circle = np.c_[np.cos(t), np.sin(t)]
        yield "spiral", np.c_[circle * t[:, None], t ** 2 / 9], 1e-3, False
        yield "chirp", np.c_[t, np.sin(t * t / 2) / 4], 1e-3, False
        yield "noise", np.c_[t, np.sin(t)] + self.random.normal(0, 0.001, (600, 2)), 0.01, False
        yield "square", circle / np.abs(circle).max(1, keepdims=True), 5e-3, True
        yield "flower", circle * (2 + np.cos(5 * t))[:, None], 5e-3, True

    def test_no_more_control_points_than_scipy(self):
        for name, points, tolerance, closed in self.shapes():
            with self.subTest(name):
                points[-1] = points[0 if closed else -1]
                u = chord_lengths(points)
                got = within(None, points, tolerance, closed=closed)
                self.assertLessEqual(np.linalg.norm(got(u) - points, axis=1).max(), tolerance)
                self.assertLessEqual(len(got.c), fewest_of_scipy(u, points, tolerance, closed))
                if not closed:
                    self.agree(got.c, sp.make_lsq_spline(u, points, got.t).c)

    def test_any_degree_weights_and_tolerance(self):
        for round in range(60):
            n = int(self.random.integers(3, 80))
            u, weights = self.uneven(n), self.random.choice([0, 0.3, 1, 5], n)
            y = self.noisy(u)
            y[-1], weights[:2] = y[0], 1
            weights[-1] = weights[0]
            tolerance = 10 ** self.random.uniform(-6, 0)
            got = within(u, y, tolerance, weights, round % 2, 1 + round % 5)
            self.assertLessEqual(np.abs(weights * (got(u) - y)).max(), tolerance)


if __name__ == "__main__":
    unittest.main()
