from fractions import Fraction
from xml.etree import ElementTree

from command_case import CommandCase

DISC = "--given", "x^2 + y^2 <= 1"


class Prove(CommandCase):
    def test_a_proof(self):
        self.assertRegex(self.text("prove", "x + y <= 1.4143", *DISC), "^proved .*: the claim holds everywhere\n$")
        self.assertIsNone(self.json("prove", "exp(x) >= 1 + x")["counterexample"])

    def test_a_counterexample_gives_exit_status_4(self):
        answer = self.json("prove", "x <= 1", "x + y <= 1.4142", *DISC, exit_status=4)
        self.assertEqual((answer["status"], answer["claim"], answer["has_value"]), ("refuted", 1, True))
        x, y = (Fraction(answer["counterexample"][name][0]) for name in "xy")
        self.assertTrue(x**2 + y**2 <= 1 and x + y > Fraction("1.4142"))
        self.assertIn("has no value at x = -1", self.text("prove", "sqrt(x) >= 0", "x in [-1, 1]", exit_status=4))

    def test_the_ends_of_a_range_are_exact(self):
        self.text("prove", "sin(x) < x", "0 < x < 3")
        self.text("prove", "sin(x) < x", "0 <= x < 3", exit_status=4)
        self.text("prove", "x^2 >= 0.01", "x in [0.1, 1]")
        self.text("prove", "x^2 > 0.01", "x in [0.1, 1]", exit_status=4)

    def test_contradictory_assumptions_are_reported(self):
        self.assertIn("no point meets", self.text("prove", "x >= 5", "--given", "x^2 <= -1"))

    def test_plots(self):
        path = self.folder() / "claim.svg"
        for claim in ["x^2 >= x", "x in [0, 2]"], ["x + y <= 1", *DISC]:
            self.text("prove", *claim, "--plot", str(path), exit_status=4)
            self.assertIn("counterexample", "".join(ElementTree.parse(path).getroot().itertext()))

    def test_refusals(self):
        self.assertIn("no claim", self.refusal("prove", "x^2", "x in [0, 1]"))
        self.assertIn("no claim", self.refusal("prove", "x in [0, 1]"))


class Obstacles(CommandCase):
    def test_a_stalled_search_says_why_and_where(self):
        obstacle, = self.json("minimize", "log(x) + y", "x in [0, 1]", "y in [2, 3]", exit_status=3)["obstacles"]
        self.assertEqual(obstacle["cause"], "singularity")
        self.assertEqual((obstacle["where"]["x"][0], obstacle["where"]["y"]), (0, [2, 2]))
        self.assertIn("unbounded", self.text("range", "1/x", "x in [0, 1]", exit_status=3))

    def test_an_undecided_box_has_a_cause(self):
        self.assertIn("multiple root", self.text("solve", "x^4 - 4*x^2 + 4 = 0"))
        self.assertEqual(self.json("solve", "sin(x)/x = 1", "x in [-1, 1]")["obstacles"][0]["cause"], "singularity")
