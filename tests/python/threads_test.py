"""Progress, Ctrl-C, and Python's other threads."""
import os
import signal
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

import orrery
from support import MM1, Case, generate_bwin

FOR_EVER = "2e9s"


class Enough(Exception):
    pass


def thread_count():
    return len(os.listdir("/proc/self/task"))


class Threads(Case):
    def test_ctrl_c_from_another_thread_stops_the_run_and_its_workers(self):
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        for keywords in {}, {"replications": 4, "jobs": 2}:
            threads, start = thread_count(), time.monotonic()
            timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
            timer.start()
            with self.assertRaises(KeyboardInterrupt):
                orrery.run(MM1, stop=FOR_EVER, output="run.csv", **keywords)
            self.assertLess(time.monotonic() - start, 5)
            timer.join()
            self.assertEqual((thread_count(), os.listdir()), (threads, []))
        self.assertAlmostEqual(orrery.run(MM1, method="analytic")["desk.wait"].value, 4)

    def test_progress_rises_and_its_exception_ends_the_run(self):
        shares = []

        def note(share):
            shares.append(share)
            if len(set(shares)) == 3:
                raise Enough

        with self.assertRaises(Enough):
            orrery.run(MM1, stop=FOR_EVER, progress=note)
        self.assertEqual(shares, sorted(shares))
        self.assertTrue(0 <= shares[0] < shares[-1] < 1)

    def test_threads_that_run_and_draw_at_once_get_what_one_alone_gets(self):
        network = generate_bwin()

        def work(seed):
            return orrery.run(MM1, seed=seed).fingerprint, orrery.dot(network if seed % 2 else MM1).content

        with ThreadPoolExecutor(4) as pool:
            self.assertEqual(list(pool.map(work, range(8))), [work(seed) for seed in range(8)])


if __name__ == "__main__":
    unittest.main()
