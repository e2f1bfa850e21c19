"""A written SVG keeps the page, the way up, the colours and the layers."""

import shutil
import subprocess
import unittest

import numpy as np
from drawing import LABEL, DrawingTest, dxf, layer, line, points_of, svg

PAGE = 'width="12cm" height="9cm" viewBox="-100 50 2400 1800"'
ART = ('<g fill="none" stroke-width="30" stroke-linejoin="round">'
       + layer("Cut &amp; “keep”",
               '<path stroke="red" d="M100 200h900v300c-300 0-600 600-900 600"/>')
       + layer("Score", '<circle stroke="#00f" transform="scale(2)" cx="800" cy="600" r="200"/>')
       + '<path stroke="rgb(0 128 0)" d="M0 1700l900-200"/></g>')


def size_of(root):
    return root.get("width"), root.get("height")


class Page(DrawingTest):
    def test_the_page_and_the_user_units_stay(self):
        root = self.svg_output(self.write("a.svg", svg(ART, PAGE)))
        self.assertEqual(size_of(root), ("120mm", "90mm"))
        self.assertEqual(root.get("viewBox"), "-100 50 2400 1800")
        self.assertEqual(points_of(root.find(".//{*}polyline"))[0].tolist(), [100, 200])

    def test_unit_gives_real_coordinates_on_the_same_page(self):
        root = self.svg_output(self.write("a.svg", svg(ART, PAGE)), "--unit", "cm")
        self.assertEqual(size_of(root), ("120mm", "90mm"))
        self.assert_close(np.array(root.get("viewBox").split(), float), [-0.5, 0.25, 12, 9])
        self.assert_close(points_of(root.find(".//{*}polyline"))[0], [0.5, 1])

    def test_the_tolerance_holds_on_a_stretched_page(self):
        page = 'width="10mm" height="80mm" viewBox="0 0 10 10" preserveAspectRatio="none"'
        source = self.write("a.svg", svg('<ellipse rx="8" ry="1"/>', page))
        points, = self.polylines(source, "--unit", "mm", "--tolerance", 0.01)
        self.assert_close(np.hypot(*points.T), 8)
        sagittas = 8 - np.hypot(*(points[1:] + points[:-1]).T) / 2
        self.assertLessEqual(sagittas.max(), 0.01)

    def test_a_page_without_a_size_gets_none(self):
        root = self.svg_output(self.write("a.svg", svg(ART, 'viewBox="0 0 24 24"')))
        self.assertEqual((*size_of(root), root.get("viewBox")), (None, None, "0 0 24 24"))

    def test_several_pages_share_one_at_their_real_sizes(self):
        inches = svg('<path d="M0 0h1"/>', 'width="8in" height="1in" viewBox="0 0 8 1"')
        root = self.svg_output(self.write("a.svg", svg(ART, PAGE)), self.write("b.svg", inches))
        self.assertEqual(size_of(root), ("208.2mm", "92.5mm"))
        self.assertIn("b.svg: converted to the user unit of", self.messages)
        self.assert_close(points_of(root.findall(".//{*}polyline")[-1])[1], [25.4 * 20, 0])

    def test_colours_and_layers(self):
        root = self.svg_output(self.write("a.svg", svg(ART, PAGE)))
        self.assertEqual([(group.get(LABEL), [path.get("stroke") for path in group])
                          for group in root],
                         [("Cut & “keep”", ["#ff0000"]), ("Score", ["#0000ff"]),
                          (None, ["#008000"])])

    def test_a_dxf_has_its_real_size_and_one_group_a_layer(self):
        lines = [line((0, i), (5, i), (8, "AB"[i % 2]), (62, i + 1)) for i in range(3)]
        root = self.svg_output(self.write("a.dxf", dxf(*lines, unit=1)))
        inches = float(root.get("viewBox").split()[2])
        self.assertAlmostEqual(float(root.get("width").removesuffix("mm")), 25.4 * inches)
        self.assertEqual([(group.get("id"), [path.get("stroke") for path in group])
                          for group in root], [("A", ["#ff0000", "#00ff00"]), ("B", ["#ffff00"])])
        self.assertEqual({group.get("transform") for group in root}, {"scale(1 -1)"})


@unittest.skipUnless(shutil.which("chromium"), "Chromium is not installed")
class Rendered(DrawingTest):
    WIDTH, HEIGHT = 480, 360  # of a picture, in pixels

    def test_input_and_output_look_alike(self):
        from PIL import Image
        pages = [PAGE, 'width="400" height="200" viewBox="0 0 2400 1800"',
                 'width="3in" height="250pt" viewBox="0 0 2400 1800" preserveAspectRatio="none"']
        names = []
        for i, page in enumerate(pages):
            source = self.write(f"{i}.svg", svg(ART, page))
            names += [source.name, self.output(f"{i}-out.svg", source).name]
        names += ["0.svg", self.output("mm.svg", self.folder / "0.svg", "--unit", "mm").name]
        html = self.write("all.html", "".join(
            f'<img src="{name}" style="position:absolute;left:{i % 2 * self.WIDTH}px;'
            f'top:{i // 2 * self.HEIGHT}px">' for i, name in enumerate(names)))
        rows = len(names) // 2
        subprocess.run(["chromium", "--headless", "--no-sandbox", "--disable-gpu",
                        "--disable-background-networking", f"--user-data-dir={self.folder}/profile",
                        f"--window-size={2 * self.WIDTH + 50},{rows * self.HEIGHT + 200}",
                        f"--screenshot={self.folder}/all.png", html.as_uri()],
                       check=True, capture_output=True, timeout=300)
        picture = np.array(Image.open(self.folder / "all.png").convert("RGB"), int)
        for row in range(rows):
            band = picture[row * self.HEIGHT:(row + 1) * self.HEIGHT]
            before, after = band[:, :self.WIDTH], band[:, self.WIDTH:2 * self.WIDTH]
            inked = (before.min(axis=2) < 128).sum()
            self.assertGreater(inked, 1000)
            self.assertLess((np.abs(before - after).max(axis=2) > 128).sum(), inked / 100, row)


if __name__ == "__main__":
    unittest.main()
