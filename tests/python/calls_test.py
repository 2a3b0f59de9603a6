"""Keywords, models, mistakes and warnings."""
import inspect
import os
import pickle
import re
import subprocess
import sys
import unittest
import warnings
from datetime import timedelta
from fractions import Fraction
from pathlib import Path

import orrery
from support import BUILD, MM1, SOURCE, Case, program, program_json, queue


class Functions(Case):
    def test_they_are_what_the_option_table_gives(self):
        made = subprocess.run([sys.executable, SOURCE / "tools/python/generate.py", "made.py"], text=True)
        self.assertEqual(made.returncode, 0)
        self.assertTrue(Path("made.py").read_text() == (SOURCE / "tools/python/orrery/_commands.py").read_text(),
                        "run: PYTHONPATH=build/python tools/python/generate.py")

    def test_each_command_and_option_of_the_program_is_there(self):
        commands = re.findall(r"^  ([a-z]+)  ", program("--help"), re.MULTILINE)
        self.assertIn("sweep", commands)
        for command in set(commands) - {"request"}:
            function = getattr(orrery, command, None) or getattr(orrery, command + "_")
            keywords = {name.rstrip("_").replace("_", "-") for name in inspect.signature(function).parameters}
            flags = set(re.findall(r"^  (?:-., )?--([a-z-]+)", program(command, "--help"), re.MULTILINE))
            self.assertEqual(flags - keywords, {"help"}, command)

    def test_a_request_gives_the_raw_answer(self):
        request = {"command": "run", "arguments": ["shop.xml"], "files": {"shop.xml": MM1.read_text()}}
        self.assertEqual(orrery.request(request)["result"], program_json("run", MM1))
        self.assertEqual(orrery.request({"command": "fly"})["status"], 2)


class Values(Case):
    def test_floats_keep_all_their_digits(self):
        load = 0.1 + 0.2
        self.assertEqual(orrery.run(MM1, set={"load": load}, method="analytic")["arrivals.rate"].value, 1 / (1 / load))
        self.assertEqual(orrery.sweep(MM1, vary={"load": [load, 1e-7]}, method="analytic")[0].set, {"load": load})

    def test_each_way_to_say_a_setting_gives_the_same_run(self):
        want = program_json("run", MM1, "--set", "load=0.25", "--stop", "1h", "--seed", 2**52 + 1)["run"]["fingerprint"]
        for setting, stop in [({"load": 0.25}, 3600), ({"load": Fraction(1, 4)}, timedelta(hours=1)),
                              ("load=0.25", "1h"), (["load=1/4"], 3600.0)]:
            self.assertEqual(orrery.run(MM1, set=setting, stop=stop, seed=2**52 + 1).fingerprint, want)

    def test_booleans_lists_and_dictionaries_become_expressions(self):
        got = orrery.run(MM1, as_drawn=True, set={"desk.discipline": "lifo", "desk.preemptive": True,
                                                  "desk.balk": [0, 0.5], "desk.service": {"default": "1s"}})
        want = program_json("run", MM1, "--as-drawn", "--set", "desk.discipline=lifo", "--set", "desk.preemptive=true",
                            "--set", "desk.balk=[0,0.5]", "--set", "desk.service=[default: 1s]")
        self.assertEqual(got.data, want)

    def test_a_path_in_a_setting_starts_from_the_working_folder(self):
        Path("models").mkdir()
        Path("models/trace.xml").write_text("""<universe stop="10s"><star name="out" class="Sink"/>
            <star name="log" class="TraceSource" file="none"/><connect from="log" to="out"/></universe>""")
        Path("it's.csv").write_text("time,size\n1,100\n2,100\n3,100\n")
        self.assertEqual(orrery.run("models/trace.xml", set={"log.file": Path("it's.csv")})["out.count"].value, 3)

    def test_any_collection_or_the_flags_text_can_be_varied(self):
        for vary in [{"desk.servers": values} for values in ([1, 2], (1, 2), range(1, 3), iter([1, 2]), "1:2:1")] + [
                "desk.servers=1,2"]:
            sweep = orrery.sweep(MM1, vary=vary, method="analytic")
            self.assertEqual([point.set["desk.servers"] for point in sweep], [1, 2])

    def test_numpy_values_are_numbers(self):
        numpy = self.require("numpy")
        sweep = orrery.sweep(MM1, vary={"load": numpy.linspace(0.25, 0.5, 2)}, set={"desk.servers": numpy.int64(1)},
                             method="analytic", quiet=numpy.bool_(True))
        self.assertAlmostEqual(sweep[1]["desk.wait"].value, 1)
        times = orrery.run(MM1, at=numpy.arange(5000, 7000, 1000), show="desk.wait").series["desk.wait"].time
        self.assertEqual(times, (5000, 6000))

    def test_a_value_of_the_wrong_type_names_its_keyword(self):
        for keywords in [{"set": {"load": None}}, {"as_drawn": "no"}, {"stop": [1, 2]}]:
            with self.assertRaisesRegex(TypeError, f"^{next(iter(keywords))}: "):
                orrery.run(MM1, **keywords)


class Models(Case):
    def test_text_reads_and_writes_files_of_the_working_folder(self):
        Path("arrivals.csv").write_text("time,size\n1,100\n2,100\n")
        result = orrery.run("""
            <universe stop="10s"><star name="out" class="Sink"/>
            <star name="log" class="TraceSource" file="arrivals.csv"/><connect from="log" to="out"/></universe>""",
                            trace="trace.csv", output="out.csv")
        self.assertEqual(result["out.count"].value, 2)
        self.assertEqual(sorted(os.listdir()), ["arrivals.csv", "out.csv", "trace.csv"])
        self.assertIn("out.count,2,", Path("out.csv").read_text())
        self.assertIn("10 s simulated", str(result))

    def test_a_plug_in_loads(self):
        self.assertIn("Vacation", orrery.stars(plugin=BUILD / "examples/vacations.so").text)


class Mistakes(Case):
    def test_an_error_has_its_place_and_survives_pickling(self):
        with self.assertRaises(orrery.ModelError) as caught:
            orrery.check(queue('server="2" service="1s"'))
        error = pickle.loads(pickle.dumps(caught.exception))
        first = error.diagnostics[0]
        self.assertEqual((first.severity, first.line, first.block, first.suggestion), ("error", 4, "desk", "servers"))
        self.assertIn(f":4: error: {first.message}", str(error))

    def test_messages_name_keywords_and_not_flags(self):
        with self.assertRaises(orrery.UsageError) as caught:
            orrery.run(MM1, max_replications=0)
        self.assertIn("max_replications", str(caught.exception))
        self.assertNotIn("--", str(caught.exception))

    def test_a_warning_points_at_the_caller_and_stays_on_the_result(self):
        with self.assertWarnsRegex(orrery.ModelWarning, "unstable") as caught:
            result = orrery.run(MM1, set={"load": 1.5}, method="analytic")
        self.assertEqual(caught.filename, __file__)
        self.assertEqual(result.warnings[0].block, "desk")

    def test_quiet_keeps_warnings_on_the_result_alone(self):
        warnings.simplefilter("error", orrery.ModelWarning)
        self.assertTrue(orrery.run(MM1, set={"load": 1.5}, method="analytic", quiet=True).warnings)

    def test_a_missed_goal_warns_even_when_quiet(self):
        with self.assertWarns(orrery.NotReachedWarning):
            sizing = orrery.size(MM1, vary={"desk.buffer": (0, 2)}, goal="desk.loss <= 1e-6", method="analytic",
                                 quiet=True)
        self.assertEqual((sizing.answer, sizing.reached), (None, False))


if __name__ == "__main__":
    unittest.main()
