"""Limits on time and memory, in every phase of a command."""
from command_case import CommandCase

LONG_SUM = "sum(i = 1:1000000, sin(i*x))"


class Reading(CommandCase):
    def test_a_limit_while_reading_gives_an_answer_that_says_nothing(self):
        def unread(command, statement):
            return self.json(command, statement, "x in [0, 1]", "--timeout", "0", exit_status=3)

        # A fast machine may finish reading within the grace, and then knows a little more.
        got = unread("range", LONG_SUM)
        self.assertEqual((got["status"], got["inner"], got["boxes"]), ("limit", None, 0))
        self.assertTrue(float(got["outer"][0]) <= 0 and float(got["outer"][1]) >= 700000)
        [solution] = unread("solve", LONG_SUM + " = 0")["solutions"]
        self.assertEqual(solution["proof"], "undecided")
        self.assertEqual(solution["box"].get("x", [0, 1]), [0, 1])
        got = unread("pave", LONG_SUM + " <= 0")
        self.assertEqual((got["volume"][0], got["outside"], len(got["boundary"])), (0, [], 1))

    def test_a_small_problem_is_read_and_bounded_with_no_time_at_all(self):
        got = self.json("range", "x*(1 - x)", "x in [0, 2]", "--timeout", "0", exit_status=3)
        self.assertEqual((got["outer"], got["min"]), ([-2, 2], [-2, -2]))


class Memory(CommandCase):
    BALL = "Variables x[1000] in [-1, 1]; Constraints sum(i = 1:1000, x(i)^2) <= 333; end"

    def test_units(self):
        def boxes(size):
            got = self.json("pave", "-f", "-", "--max-memory", size, stdin=self.BALL, exit_status=3)
            self.assertEqual(got["status"], "limit")
            return got["boxes"]

        usual = boxes("20971520")
        for size in ("20M", "20 MiB", "20480kb", "0.01953125G"):
            self.assertEqual(boxes(size), usual, size)
        self.assertGreater(boxes("30M"), usual)

    def test_bad_sizes(self):
        for size in ("M", "-1", "1X", "1MM", "1,5G", "nan"):
            self.assertIn("--max-memory must be a size", self.refusal("range", "1", f"--max-memory={size}"))


class Verify(CommandCase):
    def test_tolerance_on_equations(self):
        [solution] = self.json("verify", "2*x = 1", "--near", "x=0.4", "--eq-tol", "0.1")["solutions"]
        for end in ("0.45", "0.55"):
            self.assert_encloses(solution["box"]["x"], end)

    def test_timeout(self):
        n = 2000
        text = f"Variables x[{n}]; Constraints for i = 1:{n}; x(i)^2 + x(1)/9 = 2; end end"
        near = [f"--near=x({i + 1})=100" for i in range(n)]
        got = self.json("verify", "-f", "-", *near, "--timeout", "0", stdin=text, exit_status=3)
        self.assertEqual((got["status"], got["solutions"]), ("limit", []))
