"""The decisions of a regression run, on seeded noise and a simulated clock."""

import math
import random
import sys
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "bench"))
from ratios import FIRST_ROUNDS, Result, summarise  # noqa: E402
from schedule import OVERTIME, ROUNDS_TO_PLACE, Limits, risen, time_until_decided  # noqa: E402
from verdict import Comparison  # noqa: E402


class Machine:
    """Each process has a speed of its own, and one time in ten is far off."""

    def __init__(self, seed, ratios, spread=0.02):
        self.noise, self.ratios, self.spread = random.Random(seed), ratios, spread
        self.now = 0
        self.spent = dict.fromkeys(ratios, 0)

    def time(self, quiet):
        disturbed = self.noise.uniform(1, 2) if self.noise.random() < 0.1 else 1
        return quiet * self.noise.lognormvariate(0, self.spread) * disturbed

    def runs_in_slices(self, name):
        return True

    def round(self, seconds):
        self.now += 1
        for name in seconds:
            self.spent[name] += seconds[name]
        return {name: (self.time(5), self.time(5 * self.ratios[name])) for name in seconds}

    def run(self, suspects=(), budget=120, rounds=201):
        results = time_until_decided(list(self.ratios), set(suspects), self,
                                     Limits(0.05, rounds, 0.005, budget), lambda: self.now)
        return Comparison("ns", 0.05, results, [])


class Schedule(unittest.TestCase):
    UNCHANGED = {str(i): 1 for i in range(40)}

    def test_a_slowdown_that_the_counts_missed_is_found(self):
        for seed in range(20):
            outcome = Machine(seed, {**self.UNCHANGED, "7": 1.1}).run(suspects={"8"})
            self.assertEqual([r.name for r in outcome.judged("slower")], ["7"])
            self.assertEqual(outcome.status(), 1)

    def test_more_instructions_in_the_same_time_pass(self):
        for seed in range(20):
            self.assertEqual(Machine(seed, self.UNCHANGED).run(self.UNCHANGED).status(), 0)

    def test_suspects_get_more_of_the_time(self):
        machine = Machine(1, {"a": 1, "b": 1})
        machine.run(suspects={"b"}, rounds=FIRST_ROUNDS)
        self.assertGreater(machine.spent["b"], 2 * machine.spent["a"])

    def test_a_slowdown_lost_in_noise_never_passes(self):
        statuses = {Machine(seed, {"a": 1.1}, spread=0.3).run(budget=0, rounds=30).status()
                    for seed in range(100)}
        self.assertIn(2, statuses)
        self.assertNotIn(0, statuses)

    def test_past_the_budget_only_suspects_go_on_and_not_for_ever(self):
        def never_settling(seconds):
            machine.now += 1
            swing = 1.2 ** (machine.now % 3 - 1)
            return {name: (5 / swing, 5 * machine.ratios[name] * swing) for name in seconds}

        machine = Machine(0, {"plain": 1, "counted": 1, "timed": 1.04})
        machine.round = never_settling
        outcome = machine.run(suspects={"counted"}, budget=20)
        self.assertEqual([r.rounds for r in outcome.results], [21, 21 + OVERTIME, 21 + OVERTIME])
        self.assertEqual(outcome.status(), 2)

    def test_a_settled_verdict_cuts_short_only_a_run_with_a_budget(self):
        for budget, rounds in ((120, ROUNDS_TO_PLACE), (math.inf, 60)):
            outcome = Machine(3, {"plain": 2, "marginal": 1.05}).run(budget=budget, rounds=60)
            self.assertEqual((outcome.status(), outcome.results[1].rounds), (1, rounds))

    def test_only_a_rise_in_instructions_is_suspect(self):
        counts = {"rose": (1000, 1020), "jitter": (1000, 1002), "fell": (1000, 500)}
        self.assertEqual(risen(counts), {"rose"})


class Verdicts(unittest.TestCase):
    SAME = Result("a/batten", 2, 2.02, 1.01, 0.99, 1.03, 11)
    SLOWER = Result("b|c/batten", 1000, 1120, 1.12, 1.08, 1.15, 11)
    UNSURE = Result("d/batten", 2, 2.06, 1.03, 0.9, 1.2, 61)
    FASTER = Result("e/batten", 2, 1, 0.5, 0.4, 0.6, 11)

    def test_a_slowdown_outranks_doubt_and_doubt_a_pass(self):
        for results, status, verdict in (
            ([self.SAME, self.FASTER], 0, "PASS. None of 2 is over 5% slower; 1 faster."),
            ([self.SAME, self.UNSURE], 2, "UNDECIDED. 1 of 2 may be over 5%: d/batten +3.0%; "
             "raise --budget or --rounds, or narrow --filter."),
            ([self.UNSURE, self.SLOWER], 1, "SLOWER. 1 of 2 over 5%: b|c/batten +12.0%; 1 unsure."),
        ):
            outcome = Comparison("ns", 0.05, results, [])
            self.assertEqual(outcome.status(), status)
            self.assertEqual(outcome.text().splitlines()[-1], "Verdict: " + verdict)

    def test_the_rows_are_those_of_the_first_release(self):
        self.assertEqual(Comparison("ns", 0.05, [self.SAME], ["z"]).text().splitlines()[:-1], [
            "ns               base          new  ratio  99.9% interval",
            "a/batten         2.00         2.02  1.010  0.990 to 1.030  same",
            "z is on one side only"])

    def test_markdown_puts_the_worst_first_and_folds_the_rest(self):
        outcome = Comparison("ns", 0.05, [self.SAME, self.FASTER, self.SLOWER], [],
                             {self.SLOWER.name: (100, 109)})
        shown, folded = outcome.markdown().split("<details>")
        self.assertEqual(shown.splitlines()[4:6], [
            r"| `b\|c/batten` | 1,000.00 | 1,120.00 | +12.0% | +8.0% to +15.0% | +9.0% "
            "| **slower** |",
            "| `e/batten` | 2.00 | 1.00 | -50.0% | -60.0% to -40.0% |  | faster |"])
        self.assertIn("`a/batten`", folded)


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

    def test_slices_keep_the_rounds_of_a_busy_spell(self):
        """The machine is quiet in one round of eight, and each process has a speed of its own."""
        for seed in range(50):
            noise = random.Random(seed)
            speeds = [noise.uniform(1.3, 2) if i % 8 else 1 for i in range(120)]
            pairs = [(speed, speed * noise.lognormvariate(0, 0.06)) for speed in speeds]
            self.assertEqual(summarise("a", pairs, in_slices=True).verdict(0.05), "same")

    def test_the_interval_is_the_sign_tests(self):
        """Ranks from the binomial distribution's quantile at 0.05%."""
        for rounds, rank in ((11, 1), (14, 1), (15, 2), (100, 34), (2000, 926)):
            result = summarise("a", [(1, 1 + i) for i in range(rounds)], in_slices=True)
            self.assertEqual((result.low, result.high), (rank, rounds + 1 - rank))

    def test_swapping_the_sides_inverts_the_interval(self):
        pairs = self.busy_rounds(1, 1.1)
        forth, back = summarise("a", pairs), summarise("a", [pair[::-1] for pair in pairs])
        self.assertAlmostEqual(forth.low * back.high, 1)
        self.assertAlmostEqual(forth.high * back.low, 1)


unittest.main()
