"""SVG against Chromium, which is started once: against the geometry and the computed styles that it
gives to scripts, and against the pixels that it draws."""

import html
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from described import DRAWINGS, DrawingTest, corpus_files, describe, skip
from random_svg import RandomSvg
from scipy.spatial import cKDTree

CHROMIUM = shutil.which("chromium") or skip("chromium is not on the PATH")
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
         "--disable-background-networking", "--disable-component-update", "--lang=en-US",
         "--virtual-time-budget=600000", "--dump-dom"]
COLOUR_NAMES = Path(__file__).resolve().parents[2] / "src" / "io" / "svg" / "colour_names.c"

STEPS = 48  # in each span of a curve
TOLERANCE = 1e-3  # of a shape's size: Chromium draws arcs as cubics, and those steps cut corners
PIXEL_TOLERANCE = 2  # half of the stroke, and half the diagonal of a pixel
PIXEL = 25.4 / 96  # millimetres
PICTURE_SIZE = 300


def ask_chromium(drawings, pictures):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copy(Path(__file__).with_name("browser.js"), folder)
        (folder / "input.js").write_text(
            f"const drawings = {json.dumps(drawings)}, pictures = {json.dumps(pictures)};")
        (folder / "page.html").write_text('<!DOCTYPE html><pre></pre><script src="input.js">'
                                          '</script><script src="browser.js"></script>')
        as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
        page = subprocess.run([CHROMIUM, *FLAGS, *as_root, f"--user-data-dir={folder / 'profile'}",
                               (folder / "page.html").as_uri()], capture_output=True, text=True)
    found = re.search("<pre>(.+)</pre>", page.stdout)
    assert found, page.stderr
    return json.loads(html.unescape(found[1]))


def named_colours():
    names = re.findall(r'\{"([a-z]+)", 0x', COLOUR_NAMES.read_text())
    assert len(names) == 148
    return ('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">' + "".join(
        f'<line id="{name}" x2="1" stroke="{name}"/>' for name in names) + "</svg>")


def corpus_texts():
    try:
        return [path.read_text() for path in corpus_files("svg/*.svg")]
    except unittest.SkipTest:
        return []


def curves_of(model):
    return [{**shape, "points": np.array(shape["points"])[:, :2]}
            for shape in model["shapes"] if "points" in shape]


def distances_to(curves, points):
    starts = np.vstack([curve["points"][:-1] for curve in curves])
    sides = np.vstack([np.diff(curve["points"], axis=0) for curve in curves])
    offsets = points[:, None] - starts
    shares = (offsets * sides).sum(axis=2) / np.maximum((sides * sides).sum(axis=1), 1e-300)
    return np.linalg.norm(offsets - shares.clip(0, 1)[..., None] * sides, axis=2).min(axis=1)


def at_pixel_steps(points):
    along = np.r_[0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum()]
    wanted = np.r_[along, np.arange(0, along[-1], 0.25)]
    return np.column_stack([np.interp(wanted, along, column) for column in points.T])


class AgainstChromium(DrawingTest):
    @classmethod
    def setUpClass(cls):
        cls.drawings = [RandomSvg(seed, False).text() for seed in range(DRAWINGS)]
        cls.drawings += [named_colours(), *corpus_texts()]
        cls.pictures = [RandomSvg(seed, True).text() for seed in range(DRAWINGS)]
        cls.found = ask_chromium(cls.drawings, cls.pictures)
        assert "error" not in cls.found, cls.found

    def read(self, texts):
        paths = [self.folder / f"{i}.svg" for i in range(len(texts))]
        for path, text in zip(paths, texts):
            path.write_text(text)
        models = describe(*paths, steps=STEPS)
        for model in models:
            self.assertLessEqual({shape["refusal"] for shape in model["shapes"]}, {""})
            self.assertLessEqual(set(model["omissions"]),
                                 {"the clipping of shapes by viewports", "pieces of text"})
        return models

    def compare_page(self, model, found):
        scale = np.array(model["unit"]) / PIXEL
        np.testing.assert_allclose(scale, found["scale"], rtol=1e-4)  # it lays out in 1/64 pixels
        np.testing.assert_allclose(-scale * model["page"][:2], found["shift"], atol=0.05)
        np.testing.assert_allclose(scale * model["page"][2:], found["size"], atol=0.05)

    def compare_shapes(self, curves, shapes):
        """Of one name."""
        theirs = np.vstack([shape["points"] for shape in shapes])
        ours = np.vstack([curve["points"] for curve in curves])
        tolerance = TOLERANCE * np.linalg.norm(np.ptp(ours, axis=0))
        self.assertLess(distances_to(curves, theirs).max(), tolerance)
        self.assertLess(np.linalg.norm(ours[0] - theirs[0]), tolerance)
        self.assertLess(cKDTree(theirs).query(ours)[0].max(), max(s["step"] for s in shapes))
        self.assertEqual({curve["rgb"] for curve in curves}, {shape["rgb"] for shape in shapes})
        if shapes[0]["width"] is not None:
            self.assertAlmostEqual(curves[0]["width"], shapes[0]["width"], delta=0.01)

    def test_geometry_and_visibility(self):
        count = 0
        models = self.read(self.drawings)
        for seed, (model, found) in enumerate(zip(models, self.found["drawings"])):
            curves = curves_of(model)
            if seed > DRAWINGS:  # in the corpus, shapes may have no id
                for shape in curves + found["shapes"]:
                    shape["name"] = ""
            names = {shape["name"] for shape in found["shapes"]}
            with self.subTest(seed=seed):
                self.assertEqual({curve["name"] for curve in curves}, names)
                if seed < DRAWINGS:
                    self.compare_page(model, found)
                    count += len(names)
                for name in names:
                    with self.subTest(name):
                        self.compare_shapes([c for c in curves if c["name"] == name],
                                            [s for s in found["shapes"] if s["name"] == name])
        self.assertGreater(count, 4 * DRAWINGS)

    def compare_picture(self, model, pixels):
        centres = pixels[:, :2] + 0.5
        is_explained = np.zeros(len(pixels), bool)
        inked = cKDTree(centres)
        for curve in curves_of(model):
            points = at_pixel_steps((curve["points"] - model["page"][:2]) * model["unit"] / PIXEL)
            distances = cKDTree(points).query(centres, distance_upper_bound=PIXEL_TOLERANCE)[0]
            is_explained |= np.isfinite(distances) & (pixels[:, 2] == curve["rgb"])
            inside = points[(np.abs(points - PICTURE_SIZE / 2) < PICTURE_SIZE / 2 - 2).all(axis=1)]
            self.assertLess(inked.query(inside)[0].max(initial=0), PIXEL_TOLERANCE, curve["name"])
        self.assertEqual(pixels[~is_explained].tolist()[:5], [])

    def test_pictures(self):
        models = self.read(self.pictures)
        for seed, (model, pixels) in enumerate(zip(models, self.found["pictures"])):
            with self.subTest(seed=seed):
                self.compare_picture(model, np.array(pixels).reshape(-1, 3))
        self.assertGreater(sum(map(len, self.found["pictures"])), 500 * DRAWINGS)


unittest.main()
