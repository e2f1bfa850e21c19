"""The modes of the real batten_bench that the regression command relies on."""

import subprocess
import sys
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "bench"))
from binary import Binary  # noqa: E402
from timing import Timer  # noqa: E402

PROGRAM = Path(sys.argv.pop())
if not PROGRAM.exists():
    sys.exit(77)


def slices(requests):
    return subprocess.run([PROGRAM, "--slices"], input=requests, capture_output=True, text=True)


class Program(unittest.TestCase):
    def test_each_request_is_answered_with_a_time_and_the_items(self):
        done = slices("0 1 curve/sorted/batten\n1 2 surface/grid/batten\n0 1 curve/sorted/batten\n")
        answers = [tuple(map(int, line.split())) for line in done.stdout.splitlines()]
        self.assertEqual([items for _, items in answers], [16384, 256 * 256, 16384])
        self.assertGreater(min(time for time, _ in answers), 0)
        self.assertEqual(done.returncode, 0)

    def test_bad_requests_are_refused(self):
        for request, reason in (("0 1 no/such\n", "there is no benchmark no/such"),
                                ("0 -1 curve/sorted/batten\n", "is not WARM_UP_CALLS"),
                                ("0 1\n", "is not WARM_UP_CALLS"), ("\n", "is not WARM_UP_CALLS")):
            done = slices(request)
            self.assertEqual((done.returncode, done.stdout), (1, ""))
            self.assertIn(reason, done.stderr)

    def test_both_ways_of_timing_give_a_pair_for_each_benchmark(self):
        binary = Binary(PROGRAM)
        self.assertTrue(binary.has_slices())
        seconds = {"curve/sorted/batten": 0.001, "subdivision/catmull_clark/batten_default": 0.001}
        for sliced in (True, False):
            pairs = Timer([binary, binary], sliced).round(seconds)
            self.assertEqual(set(pairs), set(seconds))
            self.assertGreater(min(map(min, pairs.values())), 0)


unittest.main()
