"""DXF against ezdxf: points, layers, colours, units and names, in text and in binary."""

import logging
import math
import random
import sys
import unittest
from pathlib import Path

import numpy as np
from described import DRAWINGS, STEPS_PER_SPAN, DrawingTest, corpus_files, describe, failure, skip

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "build-loaders" / "python"))
try:
    import ezdxf
    from ezdxf.addons.drawing.properties import RenderContext
    from ezdxf.math import Matrix44, arc_angle_span_deg, bulge_to_arc, ellipse_param_span
except ImportError:
    skip("ezdxf is not installed")

TOLERANCE = 1e-11  # of the largest coordinate
LAYERS = ["0", "0", "Cut", "Engrave", "score"]
LAST_AGREED_COLOUR = 249  # programs differ on the greys after it

logging.getLogger("ezdxf").setLevel(logging.ERROR)
# Its colours for model space are lightened, to show on a dark screen.
ezdxf.colors.DXF_DEFAULT_COLORS[:] = ezdxf.colors.DXF_DEFAULT_PAPERSPACE_COLORS


def shares_of_arc(sweep):
    """Where equal steps in the parameter of rational quarter turns fall, as shares of the angle."""
    pieces = max(math.ceil(abs(sweep) / (math.pi / 2) - 1e-6), 1)
    half = abs(sweep) / pieces / 2
    steps = np.arange(STEPS_PER_SPAN) / STEPS_PER_SPAN
    within = 0.5 + np.arctan((2 * steps - 1) * math.tan(half / 2)) / half
    return [*((np.arange(pieces)[:, None] + within) / pieces).flat, 1]


def line_points(start, end):
    return [start.lerp(end, k / STEPS_PER_SPAN) for k in range(STEPS_PER_SPAN + 1)]


def bulge_points(start, end, bulge):
    if bulge == 0:
        return line_points(start, end)
    centre, first, last, radius = bulge_to_arc(start, end, bulge)
    sweep = (last - first) % math.tau
    points = [ezdxf.math.Vec3(centre).replace(z=start.z)
              + ezdxf.math.Vec3.from_angle(first + share * sweep, radius)
              for share in shares_of_arc(sweep)]
    return points if bulge > 0 else points[::-1]


def polyline_points(vertices, bulges, closed):
    ends = vertices[1:] + vertices[:closed]
    pieces = [bulge_points(*piece) for piece in zip(vertices, ends, bulges)
              if piece[0] != piece[1]]
    return [point for piece in pieces for point in piece[:-1]] + pieces[-1][-1:]


def spline_points(spline):
    knots = sorted(set(spline.knots()[spline.degree:spline.count + 1]))
    return list(spline.points([a + (b - a) * k / STEPS_PER_SPAN for a, b in zip(knots, knots[1:])
                               for k in range(STEPS_PER_SPAN)] + knots[-1:]))


def points_of(entity):
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        return line_points(dxf.start, dxf.end)
    if kind in ("CIRCLE", "ARC"):
        start, end = (dxf.start_angle, dxf.end_angle) if kind == "ARC" else (0, 360)
        sweep = arc_angle_span_deg(start, end)
        return list(entity.vertices(start + share * sweep
                                    for share in shares_of_arc(math.radians(sweep))))
    if kind == "ELLIPSE":
        sweep = ellipse_param_span(dxf.start_param, dxf.end_param)
        return list(entity.vertices(dxf.start_param + share * sweep
                                    for share in shares_of_arc(sweep)))
    if kind == "LWPOLYLINE":
        return list(entity.ocs().points_to_wcs(polyline_points(
            list(entity.vertices_in_ocs()), [b for b, in entity.get_points("b")], entity.closed)))
    if kind == "POLYLINE":
        vertices = [vertex.dxf.location for vertex in entity.vertices]
        if entity.is_3d_polyline:
            return polyline_points(vertices, [0] * len(vertices), entity.is_closed)
        return list(entity.ocs().points_to_wcs(polyline_points(
            [vertex.replace(z=dxf.elevation.z) for vertex in vertices],
            [vertex.dxf.bulge for vertex in entity.vertices], entity.is_closed)))
    if kind in ("SPLINE", "HELIX"):
        dxf.knot_tolerance = 1e-300  # or ezdxf rounds the knots
        return spline_points(entity.construction_tool())
    return None


def curves_of(entities, context, matrix):
    for entity in entities:
        properties = context.resolve_all(entity)
        if entity.dxftype() == "INSERT":
            context.push_state(properties)
            for insert in entity.multi_insert():
                yield from curves_of(entity.block(), context, insert.matrix44() * matrix)
            context.pop_state()
        elif points := points_of(entity):
            yield entity.dxftype(), properties, np.array(list(matrix.transform_vertices(points)))


def expected_curves(document):
    context = RenderContext(document)
    context.set_current_layout(document.modelspace())
    context.current_layout_properties.set_colors("#ffffff")
    curves = curves_of(document.modelspace(), context, Matrix44())
    return sorted(curves, key=lambda curve: curve[0] != "SPLINE")  # they keep their indices


class RandomDrawing:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.document = ezdxf.new(["R2000", "R2018", "R12", "R2007"][seed % 4])
        self.is_old = self.document.dxfversion == ezdxf.DXF12
        for name in LAYERS[2:]:
            self.document.layers.add(name, color=self.random.randint(1, LAST_AGREED_COLOUR))
        self.blocks = []
        for name in ("Bolt", "Hinge", "Door"):
            self.fill(self.document.blocks.new(name, base_point=self.point()), 3)
            self.blocks.append(name)
        self.fill(self.document.modelspace(), 12)

    def point(self, dim=3):
        return tuple(self.random.uniform(-50, 50) for _ in range(dim))

    def extrusion(self):
        near_z = (self.random.uniform(-0.03, 0.03), self.random.uniform(-0.03, 0.03), 1)
        return ezdxf.math.Vec3(self.random.choice(
            [(0, 0, 1), (0, 0, -1), (1, 0, 0), near_z, self.point()])).normalize()

    def angle(self):
        return self.random.choice([self.random.uniform(-360, 720), self.random.uniform(0, 360)])

    def vertices(self):
        return [(*self.point(2), self.random.choice([0, 0, 1, -1, self.random.uniform(-4, 4)]))
                for _ in range(self.random.randint(2, 6))]

    def fill(self, layout, count):
        kinds = [self.line, self.circle, self.arc, self.polyline, self.polyline_in_space]
        kinds += [] if self.is_old else [self.ellipse, self.lwpolyline, self.spline, self.fit]
        kinds += [self.insert] * (2 if self.blocks else 0)
        for _ in range(count):
            entity = self.random.choice(kinds)(layout)
            entity.dxf.layer = self.random.choice([str, str.upper])(self.random.choice(LAYERS))
            entity.dxf.color = self.random.choice(
                [256, 256, 0, self.random.randint(1, LAST_AGREED_COLOUR)])
            if self.document.dxfversion > ezdxf.DXF2000 and self.random.random() < 0.2:
                entity.dxf.true_color = self.random.getrandbits(24)

    def line(self, layout):
        return layout.add_line(self.point(), self.point(), {"extrusion": self.extrusion()})

    def circle(self, layout):
        return layout.add_circle(self.point(), self.random.uniform(0.1, 30),
                                 {"extrusion": self.extrusion()})

    def arc(self, layout):
        return layout.add_arc(self.point(), self.random.uniform(0.1, 30), self.angle(),
                              self.angle(), dxfattribs={"extrusion": self.extrusion()})

    def ellipse(self, layout):
        normal = self.extrusion()
        ends = self.random.choice([(0, 360), (self.angle(), self.angle())])
        return layout.add_ellipse(self.point(), normal.cross(self.point()),
                                  self.random.uniform(0.05, 1), *map(math.radians, ends),
                                  dxfattribs={"extrusion": normal})

    def lwpolyline(self, layout):
        return layout.add_lwpolyline(
            self.vertices(), "xyb", close=self.random.random() < 0.5,
            dxfattribs={"extrusion": self.extrusion(), "elevation": self.point()[0]})

    def polyline(self, layout):
        return layout.add_polyline2d(
            self.vertices(), "xyb", close=self.random.random() < 0.5,
            dxfattribs={"extrusion": self.extrusion(), "elevation": (0, 0, self.point()[0])})

    def polyline_in_space(self, layout):
        return layout.add_polyline3d([self.point() for _ in range(4)],
                                     close=self.random.random() < 0.5)

    def spline(self, layout):
        return layout.add_rational_spline([self.point() for _ in range(6)],
                                          [self.random.uniform(0.5, 2) for _ in range(6)],
                                          self.random.randint(2, 4))

    def fit(self, layout):
        spline = layout.add_spline([self.point() for _ in range(5)])
        if self.random.random() < 0.5:
            spline.dxf.start_tangent = self.point()
            spline.dxf.end_tangent = self.point()
        return spline

    def insert(self, layout):
        scales = {axis + "scale": self.random.choice([1, -1, self.random.uniform(0.2, 3)])
                  for axis in "xyz"}
        insert = layout.add_blockref(self.random.choice(self.blocks), self.point(), {
            "rotation": self.angle(), "extrusion": self.extrusion(), **scales})
        if self.random.random() < 0.3:
            insert.grid((2, self.random.randint(1, 2)), self.point(2))
        return insert


class AgainstEzdxf(DrawingTest):
    def compare(self, model, curves):
        self.assertEqual(len(model["shapes"]), len(curves))
        for shape, (kind, properties, points) in zip(model["shapes"], curves):
            np.testing.assert_allclose(shape["points"], points, rtol=0, err_msg=kind,
                                       atol=TOLERANCE * np.abs(points).max())
            self.assertEqual(shape["layer"].lower(), properties.layer.lower())
            self.assertEqual(f"#{shape['rgb']:06x}", properties.color[:7])

    def in_both_forms(self, document):
        paths = [self.folder / "text.dxf", self.folder / "binary.dxf"]
        document.saveas(paths[0])
        document.saveas(paths[1], fmt="bin")
        return describe(*paths)

    def test_random_drawings(self):
        for seed in range(DRAWINGS):
            with self.subTest(seed=seed):
                document = RandomDrawing(seed).document
                curves = expected_curves(document)
                for model in self.in_both_forms(document):
                    self.assertEqual(model["omissions"], {})
                    self.compare(model, curves)

    def test_helix(self):
        document = ezdxf.new()
        document.modelspace().add_helix(radius=2, pitch=1, turns=3)
        for model in self.in_both_forms(document):
            self.compare(model, expected_curves(document))

    def test_a_binary_file_that_is_cut_short(self):
        self.in_both_forms(RandomDrawing(2).document)
        path = self.folder / "binary.dxf"
        content = path.read_bytes()
        for lost in range(100, 112):
            path.write_bytes(content[:-lost])
            self.assertRegex(failure(path), r"binary.dxf: byte \d+: the file is cut short")

    def test_units(self):
        for unit in (1, 2, 3, 4, 5, 6, 7, 10, 13, 14):
            document = ezdxf.new(units=unit)
            size = ezdxf.units.conversion_factor(unit, ezdxf.units.MM)
            for model in self.in_both_forms(document):
                self.assertAlmostEqual(model["unit"][0] / size, 1, 5)  # ezdxf's are rounded

    def test_code_pages(self):
        for encoding, name in [("cp1252", "Größe €"), ("cp1250", "Řez"), ("cp1251", "Контур"),
                               ("cp1255", "חיתוך"), ("cp932", "表ソ切断"), ("gbk", "图1"),
                               ("cp949", "절단"), ("cp950", "切割"), ("cp1252", "Τομή 切"),
                               ("gbk", "Řez")]:
            for version in ("R12", "R2018"):
                document = ezdxf.new(version)
                document.encoding = encoding
                document.modelspace().add_line((0, 0), (1, 1), {"layer": name})
                for model in self.in_both_forms(document):
                    self.assertEqual(model["shapes"][0]["layer"], name, (encoding, version))
                    self.assertEqual(model["warning"], "")

    def test_corpus(self):
        paths = [path for path in corpus_files("dxf/*.dxf") if path.name != "unclamped.dxf"]
        self.assertTrue(paths)
        for path, model in zip(paths, describe(*paths)):
            with self.subTest(path.name):
                self.assertLessEqual(set(model["omissions"]), {"pieces of text", "HATCH entities"})
                if "$ACADVER" in path.read_text("latin-1"):  # or ezdxf loses the splines' degree
                    self.compare(model, expected_curves(ezdxf.readfile(path)))


unittest.main()
