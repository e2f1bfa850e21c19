"""`tessellate --prove`."""

import json
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "cli"))

from command import MODELS, CommandTest  # noqa: E402


class Prove(CommandTest):
    def report(self, *words, **options):
        done = self.run_batten("tessellate", *words, "-o", self.folder / "out.stl", "--report", "-",
                               **options)
        return json.loads(done.stdout)

    def test_spline_faces_are_sampled_unless_a_proof_is_asked_for(self):
        rig = MODELS / "propeller_rig.step"
        sampled = self.report(rig)
        self.assertTrue(0 < sampled["sampled_faces"] < sampled["faces"])
        proved = self.report(rig, "--prove")
        self.assertEqual((proved["sampled_faces"], proved["problems"]), (0, []))
        self.assertEqual(proved["closed_solids"], sampled["closed_solids"])
        self.assertLess(proved["triangles"], 1.1 * sampled["triangles"])

    def test_a_face_with_no_proof_is_a_problem_but_is_written(self):
        rows = [f"{i} {j} {i * j % 3}" for i in range(17) for j in range(2)]
        patch = self.write("high.bpt", "\n".join(["1", "16 1", *rows, ""]))
        self.assertEqual(self.report(patch)["problems"], [])
        report = self.report(patch, "--prove", status=1)
        self.assertIn("could not be proved", report["problems"][0])
        self.assertEqual((report["faces"], report["sampled_faces"]), (1, 1))

    def test_resuming_redoes_what_was_not_proved(self):
        flange = MODELS / "flange.igs"
        self.report(flange, "--resume")
        self.assertEqual(self.report(flange, "--resume", "--prove")["sampled_faces"], 0)

    def test_a_grid_has_no_tolerance_to_prove(self):
        self.refused("--prove does not go with --grid", "tessellate", MODELS / "flange.igs", "-o",
                     self.folder / "out.stl", "--prove", "--grid", "4x4", status=2)


unittest.main()
