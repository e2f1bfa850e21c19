"""The regression command, on stand-ins for batten_bench whose times are seeded noise. Most
parts of their runs are slowed, as on a busy machine."""

import json
import random
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

REGRESS = Path(__file__).resolve().parents[2] / "bench" / "regress.py"
sys.dont_write_bytecode = True
sys.path.insert(0, str(REGRESS.parent))
from ratios import summarise  # noqa: E402

STAND_IN = """#!{python} -IS
import json, os, random, sys
times = {times}
if "--benchmark_list_tests" in sys.argv:
    print(*(name + "/batten/real_time" for name in times), sep="\\n")
    sys.exit()
options = dict(word.partition("=")[::2] for word in sys.argv[1:])
with open(sys.argv[0] + ".calls", "a") as calls:
    call = calls.tell()
    calls.write(".")
rows = []
for pattern in options["--benchmark_filter"].split("|"):
    name = pattern.strip("^$")
    random.seed(os.path.basename(sys.argv[0]) + name + str(call))
    for part in range(int(options["--benchmark_repetitions"])):
        time = times[name.split("/")[0]] * random.gauss(1, 0.01)
        time *= random.uniform(1, 3) if random.random() < 0.6 else 1
        rows.append(dict(name=name, items_per_second=1e9 / time))
print(json.dumps(dict(context=dict(), benchmarks=rows)))
"""


class Regress(unittest.TestCase):
    def compare(self, base, new, *options):
        with tempfile.TemporaryDirectory() as name:
            paths = [Path(name) / leaf for leaf in ("base", "new", "out.json")]
            for path, times in zip(paths, (base, new)):
                path.write_text(STAND_IN.format(python=sys.executable, times=times))
                path.chmod(0o755)
            done = subprocess.run(
                [sys.executable, "-B", REGRESS, *paths[:2], "--json", paths[2], *options],
                capture_output=True)
            return done.returncode, json.loads(paths[2].read_text()) if paths[2].exists() else None

    def test_a_slowdown_is_found_and_placed(self):
        status, report = self.compare({"a": 5, "b": 5}, {"a": 5, "b": 5.5})
        self.assertEqual((status, [row["verdict"] for row in report["benchmarks"]]),
                         (1, ["same", "slower"]))
        self.assertTrue(report["benchmarks"][1]["low"] < 1.1 < report["benchmarks"][1]["high"])

    def test_small_changes_gains_and_new_benchmarks_pass(self):
        status, report = self.compare({"a": 5, "b": 5}, {"a": 5.1, "b": 4, "c": 1})
        self.assertEqual((status, report["benchmarks"][1]["verdict"], report["unmatched"]),
                         (0, "faster", ["c/batten"]))

    def test_nothing_to_compare_is_no_slowdown_and_no_pass(self):
        self.assertEqual(self.compare({"a": 5}, {"b": 5}), (2, None))

    def test_past_the_budget_only_suspects_are_repeated(self):
        def rounds(budget):
            report = self.compare({"a": 5, "b": 5}, {"a": 5, "b": 5.08}, "--threshold", "0.01",
                                  "--rounds", "14", "--budget", budget)[1]
            return [row["rounds"] for row in report["benchmarks"]]

        spent, ample = rounds("0"), rounds("1000")
        self.assertEqual((spent[0], spent[1]), (11, ample[1]))
        self.assertGreater(min(ample), 11)


class Ratios(unittest.TestCase):
    def busy_rounds(self, seed, ratio):
        """In two rounds of three, each side is slowed by its own amount."""
        noise = random.Random(seed)

        def time(quiet, busy):
            return quiet * noise.gauss(1, 0.01) * (noise.uniform(1.2, 2) if busy else 1)

        return [(time(5, i % 3), time(5 * ratio, i % 3)) for i in range(45)]

    def test_busy_rounds_neither_hide_a_slowdown_nor_make_one(self):
        for seed in range(50):
            for ratio, verdict in ((1, "same"), (1.1, "slower"), (1 / 1.1, "faster")):
                result = summarise("a", self.busy_rounds(seed, ratio))
                self.assertEqual(result.verdict(0.05), verdict)
                self.assertAlmostEqual(result.ratio, ratio, delta=0.02)

    def test_swapping_the_sides_inverts_the_interval(self):
        pairs = self.busy_rounds(1, 1.1)
        forth, back = summarise("a", pairs), summarise("a", [pair[::-1] for pair in pairs])
        self.assertAlmostEqual(forth.low * back.high, 1)
        self.assertAlmostEqual(forth.high * back.low, 1)


unittest.main()
