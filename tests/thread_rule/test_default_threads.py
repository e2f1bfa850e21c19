"""The method of bench/jobs/default_threads.py, on made-up times with noise."""

import random
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "bench" / "jobs"))
from default_threads import ONE_THREAD, Trial, decide, status_of  # noqa: E402


def judged(seed, loss=1.0, seconds=1000):
    """450 files of 2 to 60 ms, of which the one named 7 has the loss."""
    noise = random.Random(seed)

    def timer(source, words):
        time = 0.002 * (1 + int(source.name) % 30) * noise.lognormvariate(0, 0.05)
        time += 0.004 * (noise.random() < 0.1)
        return time * (loss if source.name == "7" and not words else 1)

    trials = [Trial(Path(str(number))) for number in range(450)]
    controls = [Trial(Path("7"), ONE_THREAD)]
    decide(trials + controls, timer, seconds)
    return status_of(trials, controls), trials


class Method(unittest.TestCase):
    def test_noise_alone_passes_in_few_pairs(self):
        for seed in range(5):
            status, trials = judged(seed)
            self.assertEqual(status, 0)
            self.assertLess(sum(len(trial.one) for trial in trials), 8 * len(trials))

    def test_a_planted_loss_is_found_in_its_file(self):
        for seed in range(5):
            status, trials = judged(seed, 1.2)
            self.assertEqual(status, 1)
            self.assertEqual([trial.source.name for trial in trials if trial.verdict != "passes"],
                             ["7"])

    def test_running_out_of_time_is_no_pass(self):
        self.assertEqual(judged(0, seconds=-1)[0], 2)

    def test_a_failed_control_is_no_pass(self):
        control = Trial(Path("a"), ONE_THREAD, [1.0] * 20, [2.0] * 20)
        self.assertEqual(status_of(judged(0)[1], [control]), 2)


if __name__ == "__main__":
    unittest.main()
