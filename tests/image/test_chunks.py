"""Which of a PNG's chunks `resize` keeps."""

import struct
import sys
import unittest
import zlib
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "cli"))
from command import CommandTest  # noqa: E402

EXIF = b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x08\0\0\0\0\0\0\0"  # turned to the left
GAMMA = struct.pack(">I", 45455)


def chunk(name, data, damage=0):
    return (struct.pack(">I", len(data)) + name + data
            + struct.pack(">I", zlib.crc32(name + data) ^ damage))


def picture(before, after):
    return (b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", struct.pack(">II5B", 3, 1, 8, 0, 0, 0, 0))
            + before + chunk(b"IDAT", zlib.compress(b"\0abc")) + after + chunk(b"IEND", b""))


class Chunks(CommandTest):
    def kept(self, before, after):
        """The chunks that come out between the header and the pixels."""
        out = self.folder / "out.png"
        self.notes = self.run_batten("resize", self.write("in.png", picture(before, after)),
                                     "-o", out, "--size", 6).stderr
        written = out.read_bytes()
        self.assertLessEqual(written.count(b"eXIf"), 1)
        return written[written.index(b"IHDR") + 21:written.index(b"IDAT") - 4]

    def test_exif_on_either_side_of_the_pixels(self):
        exif, gamma = chunk(b"eXIf", EXIF), chunk(b"gAMA", GAMMA)
        self.assertEqual(self.kept(gamma + exif, b""), gamma + exif)
        self.assertEqual(self.kept(gamma, chunk(b"tEXt", b"a\0b") + exif), gamma + exif)
        self.assertEqual(self.kept(exif, chunk(b"eXIf", EXIF + b"\0\0")), exif)
        self.assertEqual(self.notes, "")

    def test_colours_that_viewers_ignore_do_not_come_into_force(self):
        self.assertEqual(self.kept(b"", chunk(b"gAMA", GAMMA)), b"")

    def test_damaged_chunks_are_left_out(self):
        exif = chunk(b"eXIf", EXIF)
        self.assertEqual(self.kept(chunk(b"gAMA", GAMMA, 1), exif), exif)
        self.assertIn("its gAMA chunk is damaged", self.notes)
        self.assertEqual(self.kept(b"", chunk(b"eXIf", EXIF, 256)), b"")
        self.assertIn("its eXIf chunk is damaged", self.notes)
        self.assertEqual(self.kept(chunk(b"eXIf", EXIF, 1), exif), exif)

    def test_an_unknown_critical_chunk_is_refused(self):
        self.refused("XXXX", "resize", self.write("in.png", picture(chunk(b"XXXX", b""), b"")),
                     "-o", self.folder / "out.png", "--size", 6)


if __name__ == "__main__":
    unittest.main()
