import csv
import math
from xml.etree import ElementTree

from command_case import CommandCase

OSCILLATOR = ["flow", "x'' = -x", "x in [1, 2]", "x' = 0", "--until", "6"]


class Flow(CommandCase):
    def test_times_come_back_in_order_as_they_were_typed(self):
        answer = self.json("flow", "x' = 2*t", "x(0) = 1", "--until", "0.3", "--at", "0.2", "--at", "0.1")
        self.assertEqual((answer["status"], answer["reached"], answer["stop"]), ("proved", 0.3, None))
        self.assertEqual([station["t"] for station in answer["at"]], [0.1, 0.2, 0.3])
        for station, value in zip(answer["at"], ["1.01", "1.04", "1.09"]):
            self.assert_encloses(station["outer"]["x"], value)
            self.assertIsNone(station["inner"])

    def test_a_final_time_that_is_a_formula_comes_back_as_the_nearest_double(self):
        for text, nearest in ("1/3", 1/3), ("2/7", 2/7), ("2*pi", 2*math.pi), ("4.7m", 0.0047):
            self.assertEqual(self.json("flow", "x' = 1", "x = 0", "--until", text)["reached"], nearest)

    def test_witnesses_name_their_starts(self):
        last = self.json(*OSCILLATOR)["at"][-1]
        self.assertEqual(last["witnesses"]["x"]["max"], {"start": {"x": [2, 2], "x'": [0, 0]}, "t": 6})
        self.assertAlmostEqual(last["inner"]["x"][1], 2*math.cos(6), 4)

    def test_a_file_with_definitions_and_a_start_that_is_replaced(self):
        path = self.folder() / "model.txt"
        path.write_text("let rate(v) = v/tau  # first order\ntau = 2m\nv' = rate(1 - v)\nv = 5\n")
        answer = self.json("flow", "-f", str(path), "v = 0", "--until", "2m")
        self.assertAlmostEqual(answer["at"][0]["outer"]["v"][0], 1 - math.exp(-1), 13)

    def test_claims_set_the_exit_status(self):
        self.assertIn("the claims hold", self.text(*OSCILLATOR, "--claim", "-2.1 < x < 2.1"))
        found = self.json(*OSCILLATOR, "--claim", "x > -1.9", exit_status=4)["counterexample"]
        self.assertLessEqual(found["start"]["x"][0]*math.cos(found["t"]), -1.9)

    def test_a_blow_up_gives_the_time_and_the_cause(self):
        answer = self.json("flow", "x' = x^2", "x = 1", "--until", "2", exit_status=3)
        self.assertEqual((answer["status"], answer["stop"]), ("unproved", "growth"))
        self.assertTrue(0.999 < answer["reached"] < 1)

    def test_tables_and_plots_leave_the_answer_as_it_is(self):
        table, picture = self.folder() / "tube.csv", self.folder() / "tube.svg"
        for view in [], ["--show", "x'"], ["--phase", "x,x'"]:
            text = self.text(*OSCILLATOR, "--csv", str(table), "--plot", str(picture), "--points", "7", *view)
            self.assertEqual(text, self.text(*OSCILLATOR))
            words = " ".join(ElementTree.parse(picture).getroot().itertext())
            self.assertTrue("outer" in words and "inner" in words)
        rows = list(csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines()))
        self.assertEqual([float(row["t"]) for row in rows], list(range(7)))
        self.assertTrue(float(rows[1]["x outer_hi"]) >= 2*math.cos(1) >= float(rows[1]["x inner_hi"]))

    def test_bad_input_names_its_cause(self):
        for statements, cause in [(["x'' = -x", "x = 1"], "'x'' has no start"),
                                  (["x = 1"], "needs an equation"),
                                  (["x' = 1", "x' = 2", "x = 0"], "two equations"),
                                  (["x' = 1", "x = 0", "x = 1"], "twice"),
                                  (["x' = 1", "next(y) = y", "x = 0", "y = 0"], "cannot be mixed"),
                                  (["x' = 1", "x(1) = 0"], "expected an equation"),
                                  (["x' = 1", "x = 0", "x < 2"], "given as a claim"),
                                  (["x' = 1", "x = 0", "t in [1, 2]"], "is the time"),
                                  (["x' in [0, 1]", "y' = 1", "y = 0"], "no higher derivative"),
                                  (["x' = k", "x = 0"], "'k'"),
                                  (["x' = 1", "x = 0", "--claim", "q < 1"], "'q'"),
                                  (["x' = 1", "x = 0", "--disturbance", "x in [0, 1]"], "no disturbance"),
                                  (["x' = 1", "x = 0", "--at", "2"], "after the end")]:
            with self.subTest(statements):
                self.assertIn(cause, self.refusal("flow", *statements, "--until", "1"))
        self.assertIn("--until", self.refusal("flow", "x' = 1", "x = 0"))
