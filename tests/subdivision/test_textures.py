"""Texture coordinates and cages that are not manifold, through the command."""

import sys
import unittest
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from command import CommandTest  # noqa: E402
from glb import Glb  # noqa: E402

SIDES, RINGS = 8, 4
SQUARE = "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\n"


def tube(vt_for_each_corner=False):
    """Its texture has a seam where u jumps from 1 to 0, and v is z / 3."""
    angles = 2 * np.pi * np.arange(SIDES) / SIDES
    lines = [f"v {np.cos(a)} {np.sin(a)} {z}" for z in range(RINGS) for a in angles]
    lines += [f"vt {i / SIDES} {z / 3}" for z in range(RINGS) for i in range(SIDES + 1)]
    for z in range(RINGS - 1):
        for i in range(SIDES):
            corners = [(i, z), (i + 1, z), (i + 1, z + 1), (i, z + 1)]
            indices = [b * (SIDES + 1) + a + 1 for a, b in corners]
            if vt_for_each_corner:
                lines += [f"vt {a / SIDES} {b / 3} 0" for a, b in corners]
                indices = range(-4, 0)
            lines.append("f " + " ".join(f"{b * SIDES + a % SIDES + 1}/{index}"
                                         for (a, b), index in zip(corners, indices)))
    return "\n".join(lines) + "\n"


class Textures(CommandTest):
    def subdivided(self, cage, *words):
        """The position and the (u, v) of each corner of each face."""
        out = self.folder / "out.obj"
        self.notes = self.run_batten("subdivide", self.write("a.obj", cage), "-o", out,
                                     *words).stderr
        rows = [line.split() for line in out.read_text().splitlines()]
        self.points, uv = (np.array([row[1:] for row in rows if row[0] == kind], float)
                           for kind in ("v", "vt"))
        faces = np.array([[[int(index or 0) - 1 for index in word.split("/")] for word in row[1:]]
                          for row in rows if row[0] == "f"])
        return self.points[faces[..., 0]], uv[faces[..., 1]] if len(uv) else None

    def test_a_seam_parts_the_texture_and_not_the_surface(self):
        creases = "t crease 4/1/0 8 9 9 10 10\n"
        for cage, words in ((tube(), ["--limit"]), (tube(), ["--linear-uv", "all"]),
                            (tube() + creases, [])):
            points, uv = self.subdivided(cage, *words)
            self.assertEqual((len(self.points), self.notes), (32 * 13, ""))
            self.assert_close(np.ptp(uv, axis=1), np.full((32 * 12, 2), [1 / 32, 1 / 12]))
            self.assert_close(uv[..., 1], points[..., 2] / 3)
            turns = np.arctan2(points[..., 1], points[..., 0]) / (2 * np.pi) - uv[..., 0]
            self.assert_close(turns, np.round(turns), 0.002)

    def test_equal_coordinates_are_no_seam(self):
        bent = [tube(each).replace("vt 0.5 ", "vt 0.55 ") for each in (False, True)]
        want = self.subdivided(bent[0])[1]
        self.assert_close(self.subdivided(bent[1])[1], want)
        self.assertGreater(np.abs(self.subdivided(bent[0], "--linear-uv", "all")[1] - want).max(),
                           0.01)

    def test_gltf_has_v_downwards(self):
        out = self.folder / "out.glb"
        self.run_batten("subdivide", self.write("a.obj", tube()), "-o", out)
        glb = Glb(out)
        attributes = glb.json["meshes"][0]["primitives"][0]["attributes"]
        self.assert_close(glb.array(attributes["TEXCOORD_0"])[:, 1],
                          1 - glb.array(attributes["POSITION"])[:, 2] / 3, 1e-6)

    def test_faults_in_the_texture_are_told_and_leave_the_shape(self):
        for more, cause in [("vt 0 0\nf 1/1 2/1 3/2 4/1\n", "a.obj:6: there is no vt 2"),
                            ("vt nan 0\nf 1/1 2/1 3/1 4/1\n", "a.obj:5: the coordinate nan"),
                            ("vt 0 0\nf 1/1 2/x 3/1 4/1\n", 'a.obj:6: "x"')]:
            points, uv = self.subdivided(SQUARE + more)
            self.assertIn(cause, self.notes)
            self.assertEqual((len(points), uv), (16, None))
        uv = self.subdivided(SQUARE + "f 1/1 2/1 3/1\nf 1//1 3//1 4//1\nvt 0.5\n")[1]
        self.assertIn("which get (0, 0): 3", self.notes)
        self.assert_close(uv.reshape(2, -1, 2), np.tile([[[0.5, 0]], [[0, 0]]], (1, 48, 1)))

    def test_a_vertex_that_two_sheets_share_is_fixed(self):
        cage = SQUARE + "v 3 2 1\nv 3 4 1\nv 2 3 0\nf 1 2 3 4\nf 3 5 6 7\n"
        points = self.subdivided(cage, "--levels", 1, "--smooth-corners")[0]
        self.assertEqual((len(points), len(self.points)), (8, 17))
        self.assert_close(self.points[:3], [[0.25, 0.25, 0], [1.75, 0.25, 0], [2, 2, 0]])
        self.assertIn("opposite ways: 1, the first being vertex 3", self.notes)


if __name__ == "__main__":
    unittest.main()
