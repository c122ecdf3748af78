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
