"""Results, their frames, and how they show."""
import doctest
import math
import os
import pickle
import sys
import unittest
from html.parser import HTMLParser
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

import orrery
from support import MM1, SOURCE, Case, generate_bwin, program, program_json, queue


def elements(html):
    """The attributes of each element, by its tag."""
    found = {}
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.setdefault(tag, []).append(dict(attributes))
    parser.feed(html)
    return found


class Results(Case):
    def test_a_result_has_the_programs_numbers_and_prints_its_table(self):
        result, want = orrery.run(MM1), program_json("run", MM1)
        self.assertEqual(list(result), list(want["metrics"]))
        wait = want["metrics"]["desk.wait"]
        self.assertEqual(result["desk.wait"], orrery.Metric(wait["value"], wait["ci95"], "s", ""))
        self.assertEqual(result.fingerprint, want["run"]["fingerprint"])
        self.assertEqual(f"{result}\n", program("run", MM1))
        self.assertEqual(pickle.loads(pickle.dumps(result))["desk.wait"], result["desk.wait"])

    def test_infinite_is_inf_and_undefined_is_nan(self):
        unstable = orrery.run(MM1, set={"load": 1.5}, method="analytic")["desk.wait"]
        self.assertEqual(unstable.value, math.inf)
        self.assertTrue(math.isnan(unstable.ci95))
        self.assertTrue(math.isnan(orrery.run(MM1, set={"load": 1e-9})["desk.wait"].value))

    def test_a_loss_that_was_not_seen_has_a_bound(self):
        result = orrery.run(MM1, set={"load": 0.5, "desk.buffer": 60}, stop="1e4s")
        loss = result["desk.loss"]
        self.assertAlmostEqual((1 - loss.upper95) ** result["desk.arrived"].value, 0.05)
        self.assertEqual(loss.interval, (0, loss.upper95))
        self.assertRegex(str(loss), "^0 < 0.000")
        self.assertIsNone(result["desk.wait"].upper95)

    def test_a_metric_formats_as_its_value_or_with_its_interval(self):
        wait = orrery.Metric(4.44121, 0.25, "s", "")
        self.assertEqual((f"{wait}", f"{wait:.1f}", float(wait)), ("4.441 ± 0.25 s", "4.4", 4.44121))

    def test_a_wrong_name_gets_a_suggestion(self):
        result = orrery.run(MM1, method="analytic")
        with self.assertRaisesRegex(KeyError, "did you mean 'desk.wait'"):
            result["desk.wiat"]
        self.assertIsNone(result.get("desk.wiat"))

    def test_sizing_finds_the_least_buffer_of_the_formula(self):
        least = next(k for k in range(100) if 0.2 * 0.8**(k + 1) / (1 - 0.8**(k + 2)) <= 1e-3)
        for bounds in (0, 100), range(least + 1), "0:100":
            sizing = orrery.size(MM1, vary={"desk.buffer": bounds}, goal="desk.loss <= 1e-3", method="analytic")
            self.assertEqual((sizing.answer, sizing.reached), ({"desk.buffer": least}, True))

    def test_the_optimum_has_its_runners_up_and_a_frame_of_the_designs(self):
        """M/M/1, M/M/2 and M/M/3 at an offered load of 0.8 hold 4, 0.952 and 0.819 jobs."""
        self.require("pandas")
        best = orrery.optimize(MM1, vary={"desk.servers": (1, 4), "desk.discipline": ["fifo"]}, method="analytic",
                               minimize="desk.servers + desk.in_system")
        self.assertEqual((best.answer, best.proven), ({"desk.servers": 2, "desk.discipline": "fifo"}, True))
        self.assertAlmostEqual(best.objective.value, 2 + 0.8 / (1 - 0.4**2))
        self.assertEqual(best.runners_up[0].set["desk.servers"], 3)
        self.assertEqual(list(best.to_pandas()["verdict"]), ["answer", "met", "met", "met"])

    def test_a_paired_sweep_has_differences_verdicts_and_each_replication(self):
        self.require("pandas")
        sweep = orrery.sweep(MM1, vary={"desk.servers": [1, 2]}, stop=5000, replications=4, paired=True, each=True,
                             show="desk.wait")
        self.assertEqual(sweep[1].verdicts, {"desk.wait": "better"})
        self.assertAlmostEqual(sweep.to_pandas("differences")["difference"][0],
                               sweep[1]["desk.wait"].value - sweep[0]["desk.wait"].value)
        self.assertEqual(list(sweep.to_pandas("each")["desk.wait"][4:]), list(sweep[1]["desk.wait"].each))

    def test_the_examples_of_the_manual_print_what_it_shows(self):
        self.require("pandas")
        text = (SOURCE / "doc/python.md").read_text().replace("```", "\n")
        test = doctest.DocTestParser().get_doctest(text, {}, "doc/python.md", None, 0)
        outcome = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS).run(test)
        self.assertEqual((outcome.failed, outcome.attempted > 10), (0, True))


class Frames(Case):
    def assert_is_the_programs_csv(self, frame, *words, **reading):
        pandas = self.require("pandas")
        program(*words, "-o", "want.csv")
        want = pandas.read_csv("want.csv", **reading).rename(columns=lambda name: name.removesuffix(" (bit/s)"))
        columns = [name for name in want if name not in ("unit", "note", "unexplained")]
        pandas.testing.assert_frame_equal(frame[columns], want[columns], check_dtype=False)

    def test_metrics_sweeps_comparisons_and_listings_equal_the_programs_csv(self):
        self.require("pandas")
        self.assert_is_the_programs_csv(orrery.run(MM1).to_pandas(), "run", MM1, index_col="metric")
        self.assert_is_the_programs_csv(orrery.sweep(MM1, vary={"load": [0.2, 0.4]}).to_pandas(),
                                        "sweep", MM1, "--vary", "load=0.2,0.4")
        self.assert_is_the_programs_csv(orrery.compare(MM1, show="desk.wait").to_pandas(),
                                        "compare", MM1, "--show", "desk.wait")
        network = generate_bwin()
        self.assert_is_the_programs_csv(orrery.failures(network).to_pandas(), "failures", network)

    def test_series_and_histograms_have_the_programs_numbers(self):
        self.require("pandas")
        result = orrery.run(MM1, every="50000s", histogram="desk.wait", replications=2)
        want = program_json("run", MM1, "--every", "50000s", "--histogram", "desk.wait", "--replications", 2)
        series, bins = want["series"]["desk.wait"], want["histograms"]["desk.wait"]
        frame = result.to_pandas("series")
        self.assertEqual([list(frame.index), list(frame["desk.wait"]), list(frame["desk.wait ci95"])],
                         [series["time"], series["value"], series["ci95"]])
        self.assertEqual(list(result.series["desk.wait"].to_pandas()["value"]), series["value"])
        for frame in result.to_pandas("histograms"), result.histograms["desk.wait"].to_pandas():
            self.assertEqual([list(frame[name]) for name in ("low", "count")], [bins["low"], bins["count"]])

    def test_without_pandas_the_message_says_what_to_install(self):
        with mock.patch.dict(sys.modules, pandas=None), self.assertRaisesRegex(ImportError, "pip install pandas"):
            orrery.run(MM1, method="analytic").to_pandas()


class Showing(Case):
    def test_pictures_and_reports_leave_no_file_until_saved(self):
        diagram, report = orrery.dot(MM1), orrery.report(queue())
        sweep = orrery.sweep(MM1, vary={"load": [0.2, 0.4]}, plot=True)
        self.assertEqual(os.listdir(), [])
        program("dot", MM1, "-o", "want.svg")
        self.assertEqual(diagram.save("got.svg").read_text(), Path("want.svg").read_text())
        self.assertEqual(diagram._repr_svg_(), Path("want.svg").read_text())
        self.assertTrue(ElementTree.fromstring(sweep.picture.content).tag.endswith("svg"))
        self.assertEqual((len(sweep), len(elements(sweep._repr_html_())["img"])), (2, 1))
        (frame,) = elements(report._repr_html_())["iframe"]
        self.assertEqual(frame["srcdoc"], report.save("report.html").read_text())
        self.assertNotIn("allow-same-origin", frame["sandbox"])

    def test_output_names_the_format_and_save_keeps_to_it(self):
        Path("table.csv").write_text("x,y\n1,1\n2,4\n3,9\n")
        picture = orrery.plot("table.csv", from_=2, output=Path("plot.png"))
        self.assertEqual(picture._repr_png_()[:4], b"\x89PNG")
        self.assertEqual(picture.content, Path("plot.png").read_bytes())
        with self.assertRaisesRegex(ValueError, "output='plot.pdf'"):
            picture.save("plot.pdf")
        with self.assertRaisesRegex(ValueError, "not both"):
            orrery.run(MM1, plot=True, output="run.csv")

    def test_a_diagram_takes_its_loads_from_a_result(self):
        program("run", MM1, "-o", "run.json")
        program("dot", MM1, "--results", "run.json", "-o", "want.svg")
        self.assertEqual(orrery.dot(MM1, results=orrery.run(MM1)).content, Path("want.svg").read_bytes())
        self.assertIn(b"100%", orrery.dot(MM1, results=orrery.run(MM1, set={"load": 2}, method="analytic")).content)

    def test_a_users_text_stays_text(self):
        model = queue().replace('name="shop"', 'name="&lt;b&gt;&quot;shop"')
        for answer in (orrery.run(model), orrery.compare(model), orrery.report(model),
                       orrery.sweep(model, vary={"load": [0.5]}, show="desk.wait")):
            self.assertNotIn("b", elements(answer._repr_html_()))
            self.assertIn("lt;b&", answer._repr_html_())


if __name__ == "__main__":
    unittest.main()
