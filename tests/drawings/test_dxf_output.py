"""Polylines as DXF, as ezdxf and Batten read them."""

import unittest

import numpy as np
from drawing import LABEL, DrawingTest, dxf, layer, line, loader, svg

ezdxf = loader("ezdxf")

PAGE = 'width="40mm" height="30mm" viewBox="0 0 400 300"'
ART = (layer("Cut", '<path stroke="red" d="M10 20h100v50z"/><path stroke="#123456" d="M0 0h9"/>')
       + '<circle r="5"/>')


class Dxf(DrawingTest):
    def document(self, *words):
        path = self.output("out.dxf", *words)
        document = ezdxf.readfile(path)
        audit = document.audit()
        self.assertEqual([error.message for error in audit.errors + audit.fixes], [])
        text = path.read_text(encoding="ascii").splitlines()
        seed, *handles = [int(value, 16) for code, value in zip(text[::2], text[1::2])
                          if code in ("5", "105")]
        self.assertEqual(len(set(handles)), len(handles))
        self.assertGreater(seed, max(handles))
        return document

    def test_an_svg_keeps_its_size_its_way_up_and_its_colours(self):
        document = self.document(self.write("a.svg", svg(ART, PAGE)), "--unit", "mm")
        self.assertEqual(document.units, ezdxf.units.MM)
        triangle, stroke, circle = document.modelspace()
        self.assert_close(triangle.get_points("xy"), [(1, 28), (11, 28), (11, 23)])
        self.assertEqual([(path.closed, path.dxf.layer) for path in (triangle, stroke, circle)],
                         [(True, "Cut"), (False, "Cut"), (True, "0")])
        self.assertEqual((triangle.dxf.color, triangle.rgb), (1, None))
        self.assertEqual(stroke.rgb, (0x12, 0x34, 0x56))
        np.testing.assert_allclose(ezdxf.colors.aci2rgb(stroke.dxf.color), stroke.rgb, atol=24)

    def test_user_units_that_dxf_lacks_are_not_called_millimetres(self):
        document = self.document(self.write("a.svg", svg(ART, PAGE)))
        self.assertEqual(document.units, 0)
        self.assertEqual(document.modelspace()[0].get_points("xy")[0], (10, 280))
        self.assertIn("--unit mm", self.messages)

    def test_a_dxf_keeps_its_unit_layers_colours_and_heights(self):
        source = ezdxf.new(units=ezdxf.units.IN)
        source.layers.add("Контур", color=5)
        source.layers.get("0").color = 3
        space = source.modelspace()
        space.add_circle((1, 2, 3), 4, {"layer": "Контур"})
        space.add_line((0, 0, 0), (1, 1, 1), {"color": 30})
        space.add_polyline3d([(0, 0, 0), (1, 0, 1), (0, 1, 2)], close=True)
        source.saveas(self.folder / "a.dxf")
        document = self.document(self.folder / "a.dxf")
        self.assertEqual(document.units, ezdxf.units.IN)
        circle, slope, loop = document.modelspace()
        self.assertEqual(ezdxf.decode_dxf_unicode(circle.dxf.layer), "Контур")
        self.assertEqual([document.layers.get(path.dxf.layer).color for path in (circle, loop)],
                         [5, 3])
        self.assertEqual([path.dxf.color for path in (circle, slope, loop)], [256, 30, 256])
        self.assertEqual(circle.dxf.elevation, 3)
        self.assertEqual(list(slope.points()), [(0, 0, 0), (1, 1, 1)])
        self.assertEqual((loop.is_closed, len(loop)), (True, 3))
        for before, after in zip(self.polylines(self.folder / "a.dxf"),
                                 self.polylines(self.folder / "out.dxf"), strict=True):
            np.testing.assert_array_equal(before, after)

    def test_any_names_make_distinct_valid_layers(self):
        names = ["cut", "CUT", "a/b", "a:b", "a_b_4", "é" * 300, "é" * 301, "🙂", "0"]
        art = "".join(layer(name, '<path d="M0 0h1"/>') for name in names)
        document = self.document(self.write("a.svg", svg(art)))
        written = [path.dxf.layer for path in document.modelspace()]
        self.assertEqual(len({name.lower() for name in written}), len(names))
        self.assertTrue(all(name in document.layers and len(name) < 256 for name in written))
        labels = [group.get(LABEL) for group in self.svg_output(self.folder / "out.dxf")]
        self.assertEqual([labels[0], *labels[-2:]], ["cut", "🙂", "0"])

    def test_periodic_splines_are_closed(self):
        source = ezdxf.new()
        for points in np.random.default_rng(1).uniform(-99, 99, (50, 7, 3)):
            spline = source.modelspace().add_spline()
            spline.set_closed(points.tolist())
            spline.knots = [knot / 7 for knot in spline.knots]  # uniform but for rounding
        source.saveas(self.folder / "a.dxf")
        paths = self.document(self.folder / "a.dxf").modelspace()
        self.assertEqual([path.is_closed for path in paths], [True] * 50)

    def test_a_folder_of_drawings(self):
        source = self.write("a.dxf", dxf(line((0, 0), (1, 2))))
        self.run_batten("tessellate", source, "-o", f"{self.folder}/out/", "--format", "dxf")
        written, = (self.folder / "out").glob("*.dxf")
        self.assertEqual(ezdxf.readfile(written).modelspace()[0].get_points("xy"), [(0, 0), (1, 2)])


if __name__ == "__main__":
    unittest.main()
