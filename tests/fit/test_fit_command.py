"""Each kind of fit, through the command and its files."""

import json
import sys
import unittest
from pathlib import Path

import numpy as np
from scipy import interpolate as sp

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from command import CommandTest  # noqa: E402


class Fit(CommandTest):
    def setUp(self):
        super().setUp()
        self.random = np.random.default_rng(2)
        self.out = self.folder / "out.json"
        self.x = np.cumsum(self.random.uniform(0.05, 0.3, 60))
        self.y = np.sin(self.x) + self.random.normal(0, 0.05, 60)

    def fit(self, rows, *words, header=""):
        np.savetxt(self.folder / "in.csv", rows, "%.17g", ",", header=header, comments="")
        self.notes = self.run_batten("fit", self.folder / "in.csv", "-o", self.out, *words).stderr
        return json.loads(self.out.read_text())["shape"]["data"][0]

    def at(self, parameters):
        np.savetxt(self.folder / "at.csv", parameters, "%.17g", ",")
        rows = self.table("eval", self.out, "--params", self.folder / "at.csv")
        return rows[:, np.ndim(parameters):]

    def test_functions_of_unsorted_rows(self):
        rows = self.random.permutation(np.c_[self.x, self.y])
        probes = np.linspace(self.x[0], self.x[-1], 200)
        for words, want in [
            ([], sp.make_interp_spline(self.x, self.y)),
            (["--method", "monotone"], sp.PchipInterpolator(self.x, self.y)),
            (["--method", "akima"], sp.Akima1DInterpolator(self.x, self.y)),
            (["--smooth", 0.2], sp.make_smoothing_spline(self.x, self.y, lam=0.2)),
        ]:
            self.fit(rows, "--function", *words)
            self.assert_close(self.at(probes), np.c_[probes, want(probes)], 1e-11)

    def test_cross_validation_says_what_it_chose(self):
        self.fit(np.c_[self.x, self.y], "--function", "--smooth", "auto")
        want = sp.make_smoothing_spline(self.x, self.y, lam=float(self.notes.split()[-1]))
        self.assert_close(self.at(self.x)[:, 1], want(self.x), 1e-4)
        self.assertLess(np.std(self.at(self.x)[:, 1] - np.sin(self.x)), 0.03)

    def test_a_header_picks_times_and_weights(self):
        weights = self.random.choice([0, 1, 2], 60)
        points = np.c_[self.y, self.y ** 2]
        curve = self.fit(np.c_[weights, points, -self.x, self.x], "--columns", "txyw",
                         "--count", 9, header="w,x,y,other,t")
        want = sp.make_lsq_spline(self.x, points, curve["knotvector"], 3, weights)
        self.assert_close(self.at(self.x), want(self.x), 1e-11)

    def test_an_outline_within_a_tolerance(self):
        t = np.linspace(0, 2 * np.pi, 500)
        curve = self.fit(np.c_[np.cos(t), np.sin(t)], "--tolerance", 1e-3, "--ends", "periodic")
        self.assertLessEqual(len(curve["control_points"]["points"]), 14)
        points = self.table("eval", self.out, "--samples", 300)[:, 1:]
        self.assert_close(np.hypot(*points.T), np.ones(300), 1e-3)
        self.assert_close(points[0], points[-1])

    def test_a_period(self):
        months = np.arange(1.0, 13)
        rows = np.c_[months, np.cos(months * np.pi / 6)]
        for words in ([], ["--count", 8], ["--smooth", 1e-3], ["--tolerance", 1e-3]):
            self.fit(rows, "--function", "--period", 12, *words)
            self.assert_close(self.at([12.5]), [[12.5, np.cos(np.pi / 12)]], 2e-4)

    def test_surfaces(self):
        uv = self.random.uniform(1, 3, (400, 2))
        z = uv[:, 0] ** 3 - uv[:, 0] * uv[:, 1] ** 2
        surface = self.fit(np.c_[uv, z], "--count", "6x5")
        self.assertEqual((surface["size_u"], surface["size_v"]), (6, 5))
        self.assert_close(self.at(uv), np.c_[uv, z], 1e-13)
        points = np.c_[z, uv[:, 0] * uv[:, 1], -uv[:, 0]]
        self.fit(np.c_[uv, points], "--count", "4x4", "--columns", "uvxyz")
        self.assert_close(self.at(uv), points, 1e-13)
        self.fit(np.c_[uv, uv @ [2, 3]], "--count", "30x30", "--smooth", 0.01)
        self.assert_close(self.at([[2, 2]]), [[2, 2, 10]], 1e-12)

    def test_refusals(self):
        for status, cause, words in [
            (2, "--count does not go with --tolerance", "--count 4 --tolerance 1"),
            (2, "--method does not go with --smooth", "--method akima --smooth 1"),
            (2, "unless they are periodic", "--count 4 --ends natural"),
            (2, "does not go with --degree", "--smooth auto --degree 5"),
            (2, "above 0", "--tolerance 0"),
            (2, "from 0", "--smooth -1"),
            (2, "weights need", "--columns xyw"),
            (2, "needs the letters uvxyz", "--count 4x4 --columns uxyz"),
            (2, "once each", "--columns xyx"),
            (2, "--period is for", "--period 3"),
            (2, "--spacing does not go", "--function --spacing uniform"),
            (2, "--smooth auto is for curves", "--count 4x4 --smooth auto"),
            (1, ":4: the parameter 1 is used again", "--function"),
            (1, ":1: it lies more than the period 2", "--function --period 2 --smooth 1"),
            (1, "is not within 0.1", "--function --tolerance 0.1"),
            (1, ":1: the row has no value for z", "--count 4x4"),
        ]:
            self.refused(cause, "fit", "-", "-o", self.out, *words.split(), status=status,
                         input="3,0\n1,1\n0,0\n1,2\n2,5\n")
            self.assertFalse(self.out.exists())


if __name__ == "__main__":
    unittest.main()
