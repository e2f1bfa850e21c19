"""Pages and layers, and SVG files that are too large to write out in a unit test."""

import unittest

import numpy as np
from described import DrawingTest, describe

INKSCAPE = 'xmlns:i="http://www.inkscape.org/namespaces/inkscape"'
LINE = '<path d="M0 0 1 1"/>'
PIXEL = 25.4 / 96


class Svg(DrawingTest):
    def read(self, content, root=""):
        path = self.folder / "a.svg"
        path.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" {root}>{content}</svg>')
        return describe(path, steps=1)[0]

    def test_pages(self):
        for root, unit, page in [
            ('width="300mm" height="15cm" viewBox="5 6 600 300"', [0.5, 0.5], [5, 6, 600, 300]),
            ('width="4in" height="1in" viewBox="0 0 2 2"', [12.7, 12.7], [-3, 0, 8, 2]),
            ('width="8mm" height="8mm" viewBox="0 0 2 4" preserveAspectRatio="none"', [4, 2],
             [0, 0, 2, 4]),
            ('height="10mm" viewBox="0 0 40 20"', [0.5, 0.5], [0, 0, 40, 20]),
            ('width="1" height="1" style="width: 1in; height: 2in"', [PIXEL] * 2, [0, 0, 96, 192]),
            ('width="100%" viewBox="1 2 3 4"', [PIXEL] * 2, [1, 2, 3, 4]),
            ("", [PIXEL] * 2, [0, 0, 0, 0]),
        ]:
            model = self.read(LINE, root)
            np.testing.assert_allclose(model["unit"] + model["page"], unit + page, rtol=1e-15,
                                       err_msg=root)

    def test_layers(self):
        model = self.read(
            f'{LINE}<g id="a" i:groupmode="layer" i:label="Cut"><g id="part">{LINE}</g>'
            f'<g id="Holes" i:groupmode="layer">{LINE}</g></g><g><g id="part2">{LINE}</g></g>'
            f'<g id="Layer_2" data-name="Layer 2"><use href="#part"/></g><g id="Score">{LINE}</g>',
            INKSCAPE)
        self.assertEqual([shape["layer"] for shape in model["shapes"]],
                         ["", "Cut", "Holes", "", "Layer 2", "Score"])

    def test_many_rules(self):
        """Were each rule tried on each element, this would pass the limit on matching."""
        count = 20000
        rules = "".join(f"#g{i} path {{ stroke: #{i:06x} }} g .c{i} {{ stroke-width: {i + 1} }} "
                        ".all { fill: none }" for i in range(count))
        groups = "".join(f'<g id="g{i}"><path class="all c{i}" d="M0 0 1 1"/></g>'
                         for i in range(count))
        shapes = self.read(f"<style>{rules}</style>{groups}")["shapes"]
        self.assertEqual([(shape["rgb"], shape["width"]) for shape in shapes],
                         [(i, i + 1) for i in range(count)])

    def test_boxes_within_boxes(self):
        depth = 101
        group = '<g style="transform:scaleX(-1); transform-origin:center; transform-box:fill-box">'
        model = self.read(group * depth + LINE + "</g>" * depth)
        self.assertEqual(model["shapes"][0]["points"], [[1, 0, 0], [0, 1, 0]])


unittest.main()
