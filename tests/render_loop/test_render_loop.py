"""The render loop example draws its scene, moves it, and reports failures."""

import os
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np

PROGRAM = sys.argv.pop(1)


def run(*arguments):
    environment = {**os.environ, "SDL_VIDEODRIVER": "dummy", "SDL_RENDER_DRIVER": "software",
                   "SDL_FRAMEBUFFER_ACCELERATION": "0"}
    return subprocess.run([PROGRAM, *arguments], capture_output=True, text=True, env=environment)


class RenderLoop(unittest.TestCase):
    def frame(self, number):
        """The red, green and blue planes, with the top row first."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "frame.bmp")
            done = run("--frames", str(number), "--headless", path)
            self.assertEqual(done.returncode, 0, done.stderr)
            data = path.read_bytes()
        start, _, width, height = struct.unpack_from("<4i", data, 10)
        pixels = np.frombuffer(data, np.uint8, offset=start).reshape(height, width, 3)
        return pixels[::-1, :, ::-1].transpose(2, 0, 1).astype(int)

    def test_frames_show_a_moving_flag_over_moving_grass(self):
        shapes = []
        for red, green, blue in self.frame(1), self.frame(30):
            flag, grass = red > 1.5 * green, (green > 80) & (green > 2 * blue) & (green > red)
            self.assertTrue(0.08 < flag.mean() < 0.2, flag.mean())
            self.assertGreater(grass[-150:].mean(), 0.3)
            self.assertGreater(red[flag].std(), 20, "the normals should shade the flag")
            self.assertGreater((blue[:30] > 200).sum(), 1000, "the caption should be there")
            shapes.append((flag, grass))
        for before, after in zip(*shapes):
            self.assertGreater((before != after).mean(), 0.005)

    def test_window_loop_runs(self):
        done = run("--frames", "2")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, r"sampled \d+ points in [\d.]+ ms")

    def test_unwritable_file_is_named(self):
        with tempfile.TemporaryDirectory() as folder:
            done = run("--frames", "1", "--headless", Path(folder, "missing", "frame.bmp"))
        self.assertEqual(done.returncode, 1)
        self.assertIn("missing/frame.bmp", done.stderr)

    def test_wrong_usage(self):
        for arguments in ["--frames"], ["--frames", "0"], ["--frames", "2x"], ["--speed", "2"]:
            self.assertEqual(run(*arguments).returncode, 2, arguments)


if __name__ == "__main__":
    unittest.main()
