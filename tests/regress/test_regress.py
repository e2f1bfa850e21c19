"""The regression command, on stand-ins for batten_bench whose times are seeded noise."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

REGRESS = Path(__file__).resolve().parents[2] / "bench" / "regress.py"
STAND_IN = """#!{python} -IS
import json, os, random, sys
times = {times}
if "--benchmark_list_tests" in sys.argv:
    print(*(name + "/batten/real_time" for name in times), sep="\\n")
    sys.exit()
name = sys.argv[1].split("^")[1].split("/")[0]
with open(sys.argv[0] + ".calls", "a") as calls:
    random.seed(os.path.basename(sys.argv[0]) + str(calls.tell()))
    calls.write(".")
time = times[name] * random.gauss(1, 0.02) * (3 if random.random() < 0.05 else 1)
row = dict(name=name + "/batten/real_time", items_per_second=1e9 / time)
print(json.dumps(dict(context=dict(), benchmarks=[row])))
"""


class Regress(unittest.TestCase):
    def compare(self, base, new):
        with tempfile.TemporaryDirectory() as name:
            paths = [Path(name) / leaf for leaf in ("base", "new", "out.json")]
            for path, times in zip(paths, (base, new)):
                path.write_text(STAND_IN.format(python=sys.executable, times=times))
                path.chmod(0o755)
            done = subprocess.run([sys.executable, "-B", REGRESS, *paths[:2], "--json", paths[2]],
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


unittest.main()
