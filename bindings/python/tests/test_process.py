"""The GIL, Ctrl-C, fork, and arguments that are meant to crash the interpreter."""

import sys
import threading
import time
import unittest

import numpy as np

import batten
from support import RIG, cylinder, run_python


class Process(unittest.TestCase):
    def test_other_threads_run_during_a_call(self):
        # With switching off, the other thread gets a turn only if the GIL is given up.
        self.addCleanup(sys.setswitchinterval, sys.getswitchinterval())
        sys.setswitchinterval(1000)
        tube, points, content = cylinder(1, 1), np.ones((400, 3)), RIG.read_bytes()
        turns = []
        done = threading.Event()

        def take_turns():
            while not done.is_set():
                turns.append(1)
                time.sleep(1e-4)

        threading.Thread(target=take_turns).start()
        self.addCleanup(done.set)
        u, out = np.zeros(500), np.empty((500, 500, 3))
        for call in (lambda: tube.grid(u, u, out=out), lambda: tube.closest(points),
                     lambda: batten.tessellate(content, format="step")):
            call()
            before = len(turns)
            for _ in range(200):
                call()
                if len(turns) > before:
                    break
            self.assertGreater(len(turns), before)

    def test_ctrl_c_stops_long_jobs(self):
        # Each job takes many seconds, and is signalled once it is under way. CPU time is
        # measured, which does not depend on the machine's load.
        run_python("""
            import os, signal, threading, time
            import numpy as np
            import batten
            from support import RIG

            def interrupt_at(seconds):
                while time.process_time() < seconds:
                    time.sleep(0.01)
                os.kill(os.getpid(), signal.SIGINT)

            signal.signal(signal.SIGINT, signal.default_int_handler)
            random = np.random.default_rng(6)
            crumpled = batten.Surface(random.random((30, 30, 3)), 5)
            points = random.random((1_000_000, 3))
            for job in (lambda: batten.tessellate(RIG, 2e-5, max_triangles=10 ** 8),
                        lambda: crumpled.closest(points),
                        lambda: batten.fit_surface(points[:, 2], points[:, :2].copy(), 250,
                                                   penalty=1)):
                start = time.process_time()
                threading.Thread(target=interrupt_at, args=[start + 0.2], daemon=True).start()
                try:
                    job()
                except KeyboardInterrupt:
                    assert time.process_time() - start < 2, time.process_time() - start
                else:
                    raise SystemExit("the job was not interrupted")
                assert batten.tessellate(RIG).problems == []
            """)

    def test_a_forked_child_works_after_its_parent_used_threads(self):
        run_python("""
            import multiprocessing
            import numpy as np
            import batten
            from support import RIG, cylinder

            def work(tube):
                u = np.linspace(0, 1, 500)
                return (tube.grid(u, u, threads=2).sum(),
                        batten.tessellate(RIG, 0.02, threads=2).vertices.sum())

            tube = cylinder(1, 1)
            wanted = work(tube)
            with multiprocessing.get_context("fork").Pool(2) as pool:
                assert pool.map_async(work, [tube] * 2).get(300) == [wanted] * 2
            """)

    def test_wrong_arguments_only_raise(self):
        run_python("import wrong_arguments; wrong_arguments.main(seed=1, rounds=150)")
