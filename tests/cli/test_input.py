"""What the readers mean, seen in the answers."""
from command_case import CommandCase


class Meaning(CommandCase):
    def test_an_end_that_is_left_out_is_not_called_reached(self):
        for problem in ["x", "1 < x < 2"], ["-f", "-"]:
            got = self.json("range", *problem, stdin="(FPCore (x) :pre (< 1 x 2) x)")
            self.assertEqual(got["outer"], [1, 2])
            self.assertTrue(1 < got["inner"][0] < got["inner"][1] < 2, got["inner"])

    def test_no_inner_estimate_spans_the_jump_of_an_if(self):
        got = self.json("range", "if(x < 1, x, x + 5)", "x in [0, 2]")
        self.assert_encloses(got["min"], 0)
        self.assert_encloses(got["max"], 7)
        self.assertFalse(got["continuous"])
        self.assertTrue(got["inner"] is None or got["inner"][1] < 1 or got["inner"][0] >= 6, got["inner"])

    def test_an_if_that_takes_one_branch_is_continuous(self):
        got = self.json("range", "if(x < 1, log(-x), x + 5)", "x in [2, 3]")
        self.assertEqual((got["continuous"], got["inner"]), (True, [7, 8]))

    def test_an_interval_constant_is_a_parameter(self):
        problem = "constants c in [-1, 1]; variables x in [0, 10]; minimize x + c"
        got = self.json("range", "-f", "-", stdin=problem, exit_status=3)
        self.assertEqual(got["status"], "stalled")
        self.assertTrue(1 <= got["inner"][0] < got["inner"][1] <= 9, got["inner"])

    def test_or_holds_where_its_first_operand_has_no_value(self):
        for condition in "log(x) > 5 or x < 0", "x < 0 or log(x) > 5", "log(x) > 5 or sqrt(-x) > 0", "not(x >= 0)":
            solutions = self.json("solve", "x^2 = 1", condition)["solutions"]
            self.assertEqual([solution["box"]["x"] for solution in solutions], [[-1, -1]])

    def test_the_tolerances_of_a_drawing_give_the_clearance(self):
        got = self.json("range", "d - s", "d in 25 +0.1 -0.05", "s in 24.98 +0 -0.02")
        self.assert_encloses(got["min"], "-0.03")
        self.assert_encloses(got["max"], "0.14")

    def test_e_is_an_unknown_where_that_can_be_answered_and_a_note_says_which(self):
        for reading, *arguments in [
                ("an unknown", "solve", "e + x = 3", "e - x = 1"), ("Euler's number", "solve", "log(t) = e"),
                ("an unknown", "pave", "x^2 + e^2 <= 1"), ("Euler's number", "pave", "x^2 <= e"),
                ("Euler's number", "linsolve", "e*x = 1"), ("Euler's number", "verify", "x = e", "--near", "x=3")]:
            done = self.pincer(*arguments)
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertIn("note: 'e' was read as " + reading, done.stderr)
        self.assert_encloses(self.json("solve", "log(t) = log(e)")["solutions"][0]["box"]["t"], "2.718281828459045235")
        self.assertIn("--near e", self.refusal("verify", "e + x = 3", "e - x = 1", "--near", "x=1"))
        self.text("bvp", "y'' = e", "y(0) = 0", "y(1) = 0")
