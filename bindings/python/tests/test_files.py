"""Meshes from files, the command, formats that are left out, and the manual."""

import gzip
import inspect
import os
import pickle
import re
import subprocess
import tempfile
import unittest
from contextlib import chdir
from pathlib import Path

import numpy as np

import batten
from support import FLANGE, RIG, ROOT, close


def volume(mesh, faces):
    return np.linalg.det(mesh.vertices[faces]).sum() / 6


class Files(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def command(self, *words):
        return subprocess.run(["batten", *words], cwd=self.folder, capture_output=True, text=True)

    def test_the_mesh_is_the_commands(self):
        for path in RIG, FLANGE:
            mesh = batten.tessellate(path, tolerance=0.05)
            done = self.command("tessellate", path, "--tolerance", "0.05", "-o", "mesh.stl")
            self.assertEqual(done.returncode, 0, done.stderr)
            record = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("pad", "<u2")])
            close(mesh.vertices[mesh.faces],
                  np.fromfile(self.folder / "mesh.stl", record, offset=84)["corners"], 1e-4)
            self.assertEqual((mesh.problems, mesh.open_edges, mesh.tolerance), ([], 0, 0.05))
            close(mesh.vertices[mesh.welded], mesh.vertices, 0)
            close(np.linalg.norm(mesh.normals, axis=1), np.ones(len(mesh.uv)))

    def test_parts_are_placed_copies_of_their_bodies(self):
        mesh = batten.tessellate(RIG)
        solids = [part for part in mesh.parts if part.body is not None]
        bodies = {}
        for part in solids:
            faces = mesh.faces[part.faces]
            self.assertEqual((faces.min(), faces.max() + 1),
                             (part.vertices.start, part.vertices.stop))
            self.assertGreater(volume(mesh, faces), 0)
            self.assertTrue(part.name)
            local = (mesh.vertices[part.vertices] - part.placement[:3, 3]) @ part.placement[:3, :3]
            close(local, bodies.setdefault(part.body, local), 1e-9)
        self.assertLess(len(bodies), len(solids))
        self.assertEqual(solids[-1].faces.stop, len(mesh.faces))
        self.assertEqual(mesh.colours.shape, (len(mesh.faces), 4))
        self.assertGreater(len(np.unique(mesh.colours, axis=0)), 1)

    def test_bytes_units_and_pickles(self):
        mesh = batten.tessellate(str(RIG))
        close(batten.tessellate(RIG.read_bytes(), format="step").vertices, mesh.vertices, 0)
        inches = batten.tessellate(RIG, unit="in")
        self.assertEqual((mesh.unit, inches.unit), (1, 25.4))
        close(inches.vertices.max(0) * 25.4, mesh.vertices.max(0), 2 * mesh.tolerance)
        copy = pickle.loads(pickle.dumps(mesh))
        close(copy.vertices[copy.faces], mesh.vertices[mesh.faces], 0)
        self.assertEqual(repr(copy.parts), repr(mesh.parts))

    def test_problems_are_listed_and_warned_of(self):
        damaged = RIG.read_bytes().replace(b"CYLINDRICAL_SURFACE", b"UNHEARD_OF_SURFACE", 1)
        with self.assertWarnsRegex(batten.MeshWarning, "UNHEARD_OF_SURFACE"):
            mesh = batten.tessellate(damaged, format="step")
        self.assertIn("UNHEARD_OF_SURFACE", mesh.problems[0])
        with self.assertWarnsRegex(batten.MeshWarning, "no surfaces"):
            mesh = batten.tessellate(b"v 0 0 0\nv 1 0 0\ncstype bezier\ndeg 1\ncurv 0 1 1 2\n"
                                     b"parm u 0 1\nend\n", format="obj")
        self.assertEqual((mesh.vertices.shape, mesh.faces.shape), ((0, 3), (0, 3)))

    def test_errors(self):
        self.assertRaisesRegex(FileNotFoundError, "absent", batten.tessellate, "absent.step")
        self.assertRaisesRegex(ValueError, "<bytes>", batten.tessellate, b"text", format="step")
        self.assertRaisesRegex(ValueError, "null byte", batten.tessellate, f"{RIG}\0")
        self.assertRaisesRegex(ValueError, "positive", batten.tessellate, RIG, 0)
        self.assertRaises(batten.UnsupportedError, batten.tessellate, RIG, max_triangles=10)

    def test_a_format_works_or_names_the_library_that_it_lacks(self):
        self.assertEqual(" ".join(batten.missing_libraries),
                         os.environ.get("BATTEN_EXPECT_MISSING", ""))
        (self.folder / "rig.stpZ").write_bytes(gzip.compress(RIG.read_bytes()))
        (self.folder / "line.svg").write_text(
            '<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0L1 1"/></svg>')
        (self.folder / "points.csv").write_text("0,0\n1,1\n2,0\n3,1\n")
        self.assertEqual(self.command("fit", "points.csv", "-o", "curve.json").returncode, 0)
        for library, words in [("expat", ["info", "line.svg"]), ("jansson", ["info", "curve.json"]),
                               ("png", ["tessellate", RIG, "-o", "rig.png"]),
                               ("zlib", ["tessellate", RIG, "-o", "rig.3mf"]),
                               ("zlib", ["info", "rig.stpZ"])]:
            done = self.command(*words)
            if library in batten.missing_libraries:
                self.assertEqual(done.returncode, 1)
                self.assertRegex(done.stderr, f"(?i)needs (lib)?{library}")
            else:
                self.assertEqual(done.returncode, 0, done.stderr)
        if "zlib" in batten.missing_libraries:
            self.assertRaisesRegex(batten.UnsupportedError, "zlib", batten.tessellate,
                                   self.folder / "rig.stpZ")

    def test_the_manuals_examples_run(self):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        (self.folder / "part.step").symlink_to(RIG)
        for page, least in ("docs/python.md", 5), ("README.md", 0):
            blocks = re.findall(r"(?ms)^```python\n(.*?)^```", (ROOT / page).read_text())
            self.assertGreaterEqual(len(blocks), least)
            with chdir(self.folder):
                exec("".join(blocks), {"print": lambda *values: None})

    def test_types_and_docstrings_are_installed(self):
        for name in "py.typed", "_native.pyi":
            self.assertTrue(Path(batten.__file__).with_name(name).exists())
        for item in filter(callable, (getattr(batten, name) for name in batten.__all__)):
            self.assertTrue(item.__doc__, item)
            for name, method in inspect.getmembers(item, inspect.isfunction):
                self.assertTrue(name.startswith("_") or method.__doc__, method)
