"""geomdl itself loads what `convert` writes, and shows the trims where they belong."""

import unittest

import numpy as np
from drawing import DrawingTest, command, loader

exchange = loader("geomdl.exchange")
tessellate = loader("geomdl.tessellate")

U, V = (-3, 7), (100, 104)  # the plane's parameters, which are also its x and y
OUTER = [(-2.1, 100.5), (6.1, 100.5), (6.1, 103.6), (-2.1, 103.6)]
HOLE = [(0.1, 101.1), (4.1, 101.1), (0.1, 102.9)]


def sides(corners):
    return list(zip(corners, corners[1:] + corners[:1]))


def plane(**loops):
    """OBJ, with a curve for each side of each loop."""
    text, statements, count = "cstype bspline\ndeg 1\n", "", 0
    for keyword, loop in loops.items():
        statements += keyword
        for side in loop:
            text += "".join(f"vp {u} {v}\n" for u, v in side) + "curv2 -2 -1\nparm u 0 0 1 1\nend\n"
            count += 1
            statements += f" 0 1 {count}"
        statements += "\n"
    text += "".join(f"v {u} {v} 0\n" for v in V for u in U)
    return (text + f"deg 1 1\nsurf {U[0]} {U[1]} {V[0]} {V[1]} 1 2 3 4\n"
            f"parm u {U[0]} {U[0]} {U[1]} {U[1]}\nparm v {V[0]} {V[0]} {V[1]} {V[1]}\n"
            f"{statements}end\n")


def area_and_centre(corners):
    """Of triangles."""
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]),
                           axis=1) / 2
    return areas.sum(), areas @ corners.mean(axis=1) / areas.sum()


class Geomdl(DrawingTest):
    def converted(self, source, name, *words):
        self.run_batten("convert", source, "-o", self.folder / name, *words)
        return self.folder / name

    def check_face(self, source, area):
        written = self.converted(source, "a.json")
        surface, = exchange.import_json(written)
        surface.sample_size = 22
        surface.tessellator = tessellate.TrimTessellate()
        for trim in surface.trims:
            trim.sample_size = 4  # the sides are straight
        surface.tessellate()
        corners = [surface.evaluate_list([np.clip(at.uv, 0, 1).tolist() for at in face.vertices])
                   for face in surface.faces]
        shown = area_and_centre(np.array(corners))
        points, triangles = self.mesh("tessellate", source)
        self.assertAlmostEqual(shown[0], area, delta=0.01 * area)  # it cuts corners
        np.testing.assert_allclose(shown[1], area_and_centre(points[triangles])[1], atol=0.03)
        self.assertEqual(self.converted(written, "again.obj").read_text(),
                         self.converted(source, "direct.obj").read_text())

    def test_a_hole_on_knots_that_do_not_run_from_0_to_1(self):
        self.check_face(self.write("a.obj", plane(hole=sides(HOLE))), 40 - 3.6)

    def test_a_boundary_and_a_hole(self):
        source = self.write("a.obj", plane(trim=sides(OUTER), hole=sides(HOLE)))
        self.check_face(source, 25.42 - 3.6)

    def test_trims_that_run_either_way(self):
        outer = [side[::-1] if i in (0, 3) else side for i, side in enumerate(sides(OUTER))]
        self.check_face(self.write("a.obj", plane(trim=outer)), 25.42)

    def test_a_loop_that_leaves_out_its_last_side(self):
        outer = sides(OUTER[2:] + OUTER[:2])[:-1]
        self.check_face(self.write("a.obj", plane(trim=outer)), 25.42)

    def test_curves_and_surfaces_evaluate_alike(self):
        for name in ("curve.json", "tinyspline.json", "surface.json"):
            source = command.MODELS / name
            shape = exchange.import_json(self.converted(source, "a.json", "--index", 0))[0]
            shape.sample_size = 7
            ours = self.table("eval", source, "--index", 0, "--samples", 7)[:, shape.pdimension:]
            self.assert_close(shape.evalpts, ours[:, :shape.dimension], 1e-12)


if __name__ == "__main__":
    unittest.main()
