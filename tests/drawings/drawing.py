"""What the tests in this folder share."""

import importlib
import json
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tests" / "cli"))

import command  # noqa: E402

LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"


def skip(reason):
    print(reason)
    sys.exit(command.EXIT_SKIPPED)


def loader(name):
    """A module that `ci/setup test` installs."""
    sys.path.insert(0, str(ROOT / "build-loaders" / "python"))
    try:
        return importlib.import_module(name)
    except ImportError:
        skip(f"{name} is not installed: run ci/setup test")


def svg(content, page=""):
    return ('<svg xmlns="http://www.w3.org/2000/svg" '
            f'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" {page}>{content}</svg>')


def layer(name, content):
    return f'<g inkscape:groupmode="layer" inkscape:label="{name}">{content}</g>'


def dxf(*entities, unit=0):
    """Each entity is a type, and pairs of a group code and a value."""
    body = "".join(f"0\n{kind}\n" + "".join(f"{code}\n{value}\n" for code, value in groups)
                   for kind, *groups in entities)
    return (f"0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n{unit}\n0\nENDSEC\n"
            f"0\nSECTION\n2\nENTITIES\n{body}0\nENDSEC\n0\nEOF\n")


def line(start, end, *groups):
    return ("LINE", *groups, *zip((10, 20, 30), start), *zip((11, 21, 31), end))


def points_of(polyline):
    return np.array([pair.split(",") for pair in polyline.get("points").split()], float)


class DrawingTest(command.CommandTest):
    def output(self, name, *words):
        """The path of what `tessellate` wrote. It keeps the report and the messages."""
        done = self.run_batten("tessellate", *words, "-o", self.folder / name, "--report", "-")
        self.report = json.loads(done.stdout)
        self.messages = done.stderr
        return self.folder / name

    def svg_output(self, *words):
        return ElementTree.parse(self.output("out.svg", *words)).getroot()

    def polylines(self, *words):
        header, *rows = self.output("out.csv", *words).read_text().splitlines()
        lines = {}
        for row in rows:
            shape, *point = row.rsplit(",", header.count(","))
            lines.setdefault(shape, []).append(point)
        return [np.array(points, float) for points in lines.values()]
