"""What Batten reads from drawings, through the program that the first argument names."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = sys.argv.pop(1)
DRAWINGS = int(os.environ.get("BATTEN_DRAWINGS", 24))  # random ones, of each format
STEPS_PER_SPAN = 4
EXIT_SKIPPED = 77  # CTest's SKIP_RETURN_CODE


def skip(reason):
    print(f"{reason}: run ci/setup test")
    sys.exit(EXIT_SKIPPED)


def describe(*paths, steps=STEPS_PER_SPAN):
    lines = subprocess.check_output([PROGRAM, str(steps), *paths]).splitlines()
    return [json.loads(line) for line in lines]


def failure(path):
    return subprocess.run([PROGRAM, "1", path], capture_output=True, text=True).stderr


def corpus_files(pattern):
    folder = Path(os.environ.get("BATTEN_CORPUS", "/nonexistent"))
    if not folder.is_dir():
        raise unittest.SkipTest("BATTEN_CORPUS names no folder")
    return sorted(folder.glob(pattern))


class DrawingTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
