"""Memory follows the size of the file."""

import os
import random
import subprocess
import unittest

from drawing import DrawingTest, command, svg

MAX_BYTES_PER_BYTE = 30
PATHS = 60000


@unittest.skipIf(command.SANITIZED, "a sanitizer takes memory of its own")
class Large(DrawingTest):
    def test_many_short_paths(self):
        draw = random.Random(1).randrange
        paths = (f'<path d="M{draw(1000)} {draw(1000)}c'
                 + " ".join(f"{draw(-200, 200) / 10}" for _ in range(6)) + '"/>\n'
                 for _ in range(PATHS))
        source = self.write("a.svg", svg("".join(paths)))
        limit = MAX_BYTES_PER_BYTE * source.stat().st_size
        for name, options in (("out.svg", []), ("out.dxf", ["--join"])):
            words = ["tessellate", source, "-o", self.folder / name, *options]
            # A child starts with its parent's peak, which here is far below the limit.
            child = subprocess.Popen([command.BATTEN, *words], stderr=subprocess.DEVNULL)
            _, child.returncode, usage = os.wait4(child.pid, 0)
            self.assertEqual(child.returncode, 0)
            self.assertLess(usage.ru_maxrss * 1024, limit)
        self.assertEqual((self.folder / "out.svg").read_text().count("<polyline"), PATHS)


if __name__ == "__main__":
    unittest.main()
