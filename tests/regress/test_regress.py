"""The regression command, on stand-ins for batten_bench and valgrind. The times are seeded noise,
and many are slowed, as on a busy machine."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

REGRESS = Path(__file__).resolve().parents[2] / "bench" / "regress.py"

# A workload has a "time", and may have another on "avx2", a count of "instructions", or "dies".
BENCH = """
import os, random, sys
workloads, sliced, side = {0!r}
def time_of(name):
    workload = workloads[name.split("/")[0]]
    if "dies" in workload:
        sys.exit("out of memory")
    time = workload.get(os.environ.get("BATTEN_KERNEL"), workload["time"]) * random.gauss(1, 0.005)
    return time * (random.uniform(1, 3) if random.random() < 0.2 else 1)
if sys.argv[1] == "--help":
    sys.exit(print("--slices" if sliced else "--count"))
if sys.argv[1] == "--benchmark_list_tests":
    avx2 = [name + "/batten_avx2" for name in workloads if "avx2" in workloads[name]]
    sys.exit(print(*(name + "/batten/real_time" for name in workloads), *avx2, sep="\\n"))
if sys.argv[1] == "--count":
    assert sliced or len(sys.argv) == 3
    for number, name in enumerate(sys.argv[2:], 1):
        with open(os.environ["DUMPS"] + "." + str(number), "w") as dump:
            print("totals:", workloads[name.split("/")[0]].get("instructions", 1000), file=dump)
    sys.exit()
with open(sys.argv[0] + ".calls", "a") as calls:
    seed = side + str(calls.tell())
    calls.write(".")
if sys.argv[1] == "--slices" and sliced:
    seeded = None
    for line in sys.stdin:
        _, calls, name = line.split()
        if seeded != name:
            random.seed(seed + name)
        seeded = name
        print(round(int(calls) * 1000 * time_of(name)), 1000, flush=True)
    sys.exit()
import json
options = dict(word.partition("=")[::2] for word in sys.argv[1:])
rows = []
for pattern in options["--benchmark_filter"].split("|"):
    name = pattern.strip("^$")
    random.seed(seed + name)
    for part in range(int(options["--benchmark_repetitions"])):
        rows.append(dict(name=name, items_per_second=1e9 / time_of(name), cpu_time=1, real_time=1))
print(json.dumps(dict(context=dict(), benchmarks=rows)))
"""
VALGRIND = """
import os, sys
os.environ["DUMPS"] = next(word for word in sys.argv if "-out-file=" in word).partition("=")[2]
program = [word.startswith("--") for word in sys.argv].index(False, 1)
os.execv(sys.argv[program], sys.argv[program:])
"""
STALLING_VALGRIND = """
import sys, time
dumps = next(word for word in sys.argv if "-out-file=" in word).partition("=")[2]
open(dumps + ".1", "w").write("totals: 1000\\n")
open(dumps + ".2", "w").write("totals: 10")
time.sleep(600)
"""
FIVE = {"time": 5}


def write_script(path, text):
    path.write_text(f"#!{sys.executable} -IS{text}")
    path.chmod(0o755)


class Regress(unittest.TestCase):
    def compare(self, base, new, *options, valgrind=VALGRIND, sliced=(True, True)):
        """The exit status, and each row's verdict."""
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            for side, workloads, slices in zip(("base", "new"), (base, new), sliced):
                write_script(folder / side, BENCH.format((workloads, slices, side)))
            if valgrind:
                write_script(folder / "valgrind", valgrind)
            self.done = subprocess.run(
                [sys.executable, "-B", REGRESS, "base", "new", "--json", "out.json",
                 "--markdown", "out.md", *options],
                capture_output=True, text=True, cwd=folder, env={"PATH": name})
            self.verdict = self.done.stdout.splitlines()[-1]
            if not (folder / "out.json").exists():
                return self.done.returncode, None
            self.report = json.loads((folder / "out.json").read_text())
            self.assertEqual((folder / "out.md").read_text().splitlines()[0], self.verdict)
        return self.done.returncode, {row["name"].replace("/batten", ""): row["verdict"]
                                      for row in self.report["benchmarks"]}

    def test_a_slowdown_that_adds_no_instructions_is_found_and_placed(self):
        for sliced in ((True, True), (False, True)):
            outcome = self.compare({"a": FIVE, "b": FIVE}, {"a": FIVE, "b": {"time": 5.5}},
                                   sliced=sliced)
            self.assertEqual(outcome, (1, {"a": "same", "b": "slower"}))
            row = self.report["benchmarks"][1]
            self.assertAlmostEqual(row["ratio"], 1.1, delta=0.02)
            self.assertEqual(row["instruction_ratio"], 1)
            self.assertIn("SLOWER. 1 of 2 over 5%: b/batten", self.verdict)

    def test_small_changes_gains_and_new_benchmarks_pass(self):
        outcome = self.compare({"a": FIVE, "b": FIVE},
                               {"a": {"time": 5.1}, "b": {"time": 4}, "c": FIVE})
        self.assertEqual(outcome, (0, {"a": "same", "b": "faster"}))
        self.assertEqual(self.report["unmatched"], ["c/batten"])

    def test_counts_choose_what_is_timed_on_avx2_too(self):
        base = {"a": {"time": 5, "avx2": 7}, "b": {"time": 5, "avx2": 7}}
        new = {**base, "b": {"time": 5, "avx2": 8, "instructions": 1100}}
        self.assertEqual(self.compare(base, new),
                         (1, {"a": "same", "b": "same", "b@avx2": "slower"}))

    def test_without_counts_everything_is_timed_on_avx2_too(self):
        for valgrind, reason in ((None, "valgrind is not installed"),
                                 ("\nraise SystemExit('Illegal opcode')", "-march=native")):
            outcome = self.compare({"a": {"time": 5, "avx2": 7}}, {"a": {"time": 5, "avx2": 8}},
                                   valgrind=valgrind)
            self.assertEqual(outcome, (1, {"a": "same", "a@avx2": "slower"}))
            self.assertIn(reason, self.done.stderr)

    def test_counting_that_runs_out_of_time_keeps_what_it_has(self):
        workloads = {"slow": {"time": 50}, "quick": FIVE}
        self.compare(workloads, workloads, "--budget", "2", valgrind=STALLING_VALGRIND)
        self.assertEqual([row["instruction_ratio"] for row in self.report["benchmarks"]], [None, 1])

    def test_instructions_alone(self):
        sides = {"a": FIVE}, {"a": {"time": 5, "instructions": 1100}}
        self.assertEqual(self.compare(*sides, "--instructions"), (1, {"a": "slower"}))
        self.assertEqual(self.compare(*sides, "--instructions", valgrind=None), (2, None))

    def test_a_run_that_cannot_decide_is_no_pass(self):
        outcome = self.compare({"a": FIVE}, {"a": FIVE}, "--threshold", "0", "--rounds", "11")
        self.assertEqual(outcome, (2, {"a": "unsure"}))
        self.assertIn("UNDECIDED", self.verdict)

    def test_nothing_to_compare_is_no_slowdown_and_no_pass(self):
        self.assertEqual(self.compare({"a": FIVE}, {"b": FIVE}), (2, None))
        self.assertIn("NOT COMPARED", self.verdict)

    def test_a_benchmark_that_fails_is_named(self):
        self.assertEqual(self.compare({"a": FIVE}, {"a": {"dies": True}}), (2, None))
        self.assertRegex(self.done.stderr, "new failed in a/batten.*out of memory")


unittest.main()
