"""What tessellate, convert, subdivide and resize write, as other programs read it."""

import csv
import json
import os
import re
import shutil
import struct
import subprocess
import unittest
import zlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from PIL import Image

from command import MODELS, CommandTest, area

CORPUS = Path(os.environ.get("BATTEN_CORPUS", "/nonexistent"))
HAMMER = Path("/usr/share/opencascade/data/iges/hammer.iges")
SOLIDS = [MODELS / "flange.igs", *filter(Path.exists, [
    HAMMER, CORPUS / "iges/rounded_cube.iges", CORPUS / "iges/solidworks2006_cube_hole.igs"])]


def output_of(*words):
    return subprocess.run(list(map(str, words)), capture_output=True, text=True, check=True).stdout


class Meshes(CommandTest):
    def test_the_flange_is_closed_with_seven_holes(self):
        points, triangles = self.mesh("tessellate", MODELS / "flange.igs")
        edges = {(t[i], t[i - 1]) for t in triangles for i in range(3)}
        self.assertEqual(edges, {(b, a) for a, b in edges})
        self.assertEqual(len(points) - len(edges) // 2 + len(triangles), 2 - 2 * 7)

    @unittest.skipUnless(shutil.which("admesh"), "no admesh")
    def test_admesh_repairs_nothing(self):
        for solid in SOLIDS:
            self.run_batten("tessellate", solid, "-o", self.folder / "a.stl")
            report = output_of("admesh", self.folder / "a.stl")
            repairs = re.findall(r"(?:disconnected facets|Degenerate facets|fixed|removed|added|"
                                 r"reversed|Backwards edges) *: *(\d+)", report)
            self.assertEqual(repairs, ["0"] * 8, report)

    @unittest.skipUnless(shutil.which("assimp"), "no assimp")
    def test_assimp_reads_every_format(self):
        for words in [("tessellate", solid) for solid in SOLIDS[:2]] + [
                ("subdivide", MODELS / "cage.obj")]:
            points, faces = self.mesh(*words)
            triangles = np.vstack([faces[:, [0, k - 1, k]] for k in range(2, faces.shape[1])])
            for extension in ("stl", "obj", "ply", "glb"):
                path = self.folder / f"a.{extension}"
                copy = self.folder / "copy.stl"
                self.run_batten(*words, "-o", path)
                output_of("assimp", "export", path, copy, "-fstlb", "-vds", "-tri")
                read = np.fromfile(copy, "(4, 3)<f4, <u2", offset=84)["f0"][:, 1:].reshape(-1, 3)
                self.assertEqual(len(read), triangles.size, path)
                if extension == "glb" and words[0] == "tessellate":
                    read = read * 1000  # from metres: these solids are in millimetres
                self.assertAlmostEqual(area(read.astype(float), np.arange(len(read)).reshape(-1, 3))
                                       / area(points, triangles), 1, delta=1e-3)

    def test_bytes_do_not_depend_on_threads(self):
        for threads in (1, 2, 5):
            self.run_batten("tessellate", *SOLIDS[:2][-1:], "--threads", threads,
                            "-o", self.folder / f"{threads}.ply")
        self.assertEqual(len({path.read_bytes() for path in self.folder.iterdir()}), 1)

    def test_a_fixed_grid_and_a_preview(self):
        patch = self.write("a.bpt", "1\n1 1\n0 0 0\n0 1 0\n1 0 0\n1 1 1\n")
        self.assertEqual(len(self.mesh("tessellate", patch, "--grid", "5x3")[1]), 30)
        self.run_batten("tessellate", MODELS / "flange.igs", "-o", self.folder / "a.png")
        with Image.open(self.folder / "a.png") as image:
            red, _, blue = np.asarray(image, int).reshape(-1, 3).T
        self.assertGreater((blue > red).mean(), 0.2)
        self.assertLess((red > blue).mean(), 1e-4)  # no backs

    def test_names_stay_text(self):
        name = '=1,"</title>&\\é'
        model = json.loads((MODELS / "curve.json").read_text())
        model["shape"]["data"][0]["name"] = name
        for point in model["shape"]["data"][0]["control_points"]["points"]:
            point[2:] = [0] * len(point[2:])
        source = self.write('q"uote.json', json.dumps(model))
        report = self.run_batten("tessellate", source, "-o", self.folder / "a.svg", "--report", "-")
        self.assertEqual(json.loads(report.stdout)["inputs"], [str(source)])
        self.assertEqual(ElementTree.parse(self.folder / "a.svg").find(".//{*}title").text, name)
        self.run_batten("tessellate", source, "-o", self.folder / "a.csv")
        rows = list(csv.reader((self.folder / "a.csv").read_text("utf-8").splitlines()))
        self.assertEqual(rows[1][0], "0 " + name)
        self.run_batten("convert", source, "-o", self.folder / "a.json")
        written = json.loads((self.folder / "a.json").read_bytes())
        self.assertEqual(written["shape"]["data"][0]["name"], name)


class Splines(CommandTest):
    def test_conversions_read_back_to_the_bit(self):
        others = [CORPUS / "json/geomdl_hammer_trimmed.json", CORPUS / "obj/iga_cube_trimmed.obj"]
        flange = self.folder / "flange.obj"  # as IGES, its splines are meshed as analytic surfaces
        self.run_batten("convert", MODELS / "flange.igs", "-o", flange)
        for source in [MODELS / "surface.json", flange, *filter(Path.exists, others)]:
            meshes = set()
            for path in (source, *(self.folder / name for name in ("a.obj", "b.json", "c.obj"))):
                if meshes:
                    self.run_batten("convert", source, "-o", path)
                self.run_batten("tessellate", path, "-o", self.folder / "a.ply")
                meshes.add((self.folder / "a.ply").read_bytes())
                source = path
            self.assertEqual(len(meshes), 1)

    def test_awkward_numbers(self):
        sizes = 10.0 ** np.arange(-260, 280, 20).reshape(9, 3)
        points = np.random.default_rng(1).random((9, 3)) * sizes
        points[0, 0] = -0.0
        curve = {"degree": 1, "dimension": 3, "control_points": points.ravel().tolist(),
                 "knots": [0, *(np.arange(9) / 7), 8 / 7]}
        self.run_batten("convert", self.write("a.json", json.dumps(curve)),
                        "-o", self.folder / "b.obj")
        self.run_batten("convert", self.folder / "b.obj", "-o", self.folder / "c.json")
        back = json.loads((self.folder / "c.json").read_text())["shape"]["data"][0]
        self.assertEqual(np.array(back["control_points"]["points"], float).tobytes(),
                         points.tobytes())
        self.assertEqual(back["knotvector"], curve["knots"])


class Cages(CommandTest):
    SQUARES = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 9 9 9\nv 2 0 1\nv 2 1 1\nf 1 2 3 4\n"

    def test_a_tag_keeps_a_fold(self):
        cage = self.write("a.obj", self.SQUARES + "f 2/1 6/1 -1/1 3/1\nt crease 2/1/0 1 2 10\n")
        points, quads = self.mesh("subdivide", cage, "--levels", 3, "--limit")
        self.assertEqual((len(points), quads.shape), (17 * 9, (128, 4)))
        self.assert_close(points[:, 2], np.maximum(points[:, 0] - 1, 0))

    def test_refusals(self):
        for more, words, cause in [
            ("f 3 2 8\n", [], "a.obj:9: the face uses vertex 8"),
            ("t crease 2/1/0 0 2 1\n", [], "a.obj:9: the tag runs from vertex 1 to vertex 3"),
            ("", ["--scheme", "loop"], "a.obj:8: the face has 4 corners"),
            ("", ["--levels", 30], "there is room for"),
        ]:
            out = self.folder / "out.stl"
            self.refused(cause, "subdivide", self.write("a.obj", self.SQUARES + more),
                         "-o", out, *words)
            self.assertFalse(out.exists())


def chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


class Pictures(CommandTest):
    def resized(self, image, *words, **saving):
        image.save(self.folder / "in.png", **saving)
        self.run_batten("resize", self.folder / "in.png", "-o", self.folder / "out.png", *words)
        with Image.open(self.folder / "out.png") as result:
            return result.copy()

    def test_every_kind_of_png(self):
        noise = np.random.default_rng(1).integers(1, 256, (6, 10, 4), np.uint8)
        colour = Image.fromarray(noise)
        for mode, becomes in [("1", "L"), ("L", "L"), ("LA", "LA"), ("RGB", "RGB"),
                              ("RGBA", "RGBA"), ("P", "RGBA")]:
            source = colour.convert(mode)
            got = self.resized(source, "--size", 30, icc_profile=b"profile")
            self.assertEqual((got.mode, got.size), (becomes, (30, 18)))
            self.assertEqual(got.info["icc_profile"], b"profile")
            np.testing.assert_array_equal(np.asarray(got)[1::3, 1::3], source.convert(becomes))
        deep = noise[..., 0].astype(np.uint16) * 256 + noise[..., 1]
        got = self.resized(Image.fromarray(deep), "--size", "30x6", "--degree", 5)
        np.testing.assert_array_equal(np.asarray(got)[:, 1::3], deep)

    def test_refusals(self):
        def header(side):
            return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">IIB4x", side, side, 8))

        for content, size, cause in [
            (header(20000) + chunk(b"IDAT", b"not decoded"), 5, "past the limit of 268435456"),
            (header(8) + chunk(b"IDAT", zlib.compress(bytes(72)))[:12], 5, "ends too soon"),
            (header(8) + chunk(b"IDAT", zlib.compress(bytes(72))) + chunk(b"IEND", b""), 20000,
             "out.png: 20000 by 20000 is past"),
            (b"GIF89a, or any other", 5, "Not a PNG"),
        ]:
            out = self.folder / "out.png"
            self.refused(cause, "resize", self.write("in.png", content), "-o", out, "--size", size)
            self.assertFalse(out.exists())


unittest.main()
