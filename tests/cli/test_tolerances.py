"""What the numbers in options mean, and the default absolute tolerance."""
from fractions import Fraction

from command_case import CommandCase


def width(interval):
    return interval[1] - interval[0]


class Decimals(CommandCase):
    def test_a_tolerance_that_admits_no_point(self):
        for tolerance, bounds in [("0.1", "[0.1000000000000000001, 1]"), ("0.3", "[-1, -0.3000000000000000001]")]:
            for command, status in ("minimize", "infeasible"), ("maximize", "infeasible"), ("range", "empty"):
                got = self.json(command, "x", f"x in {bounds}", "x = 0", "--eq-tol", tolerance)
                self.assertEqual(got["status"], status)

    def test_a_tolerance_that_admits_a_point_between_two_doubles(self):
        for lower in "0.29999999999999999", "0.3":
            done = self.pincer("minimize", "x", f"x in [{lower}, 1]", "x = 0", "--eq-tol", "0.3")
            self.assertNotIn("infeasible", done.stdout)
            self.assertIn("[0.29999", done.stdout)

    def test_bounds_are_those_of_the_decimal(self):
        for text in "0.1", "0.3":
            tolerance, arguments = Fraction(text), ("x in [-1, 1]", "x = 0", "--eq-tol", text, "--rel", "1e-14")
            got = self.json("range", "x", *arguments)
            self.assert_encloses(got["min"], -tolerance)
            self.assert_encloses(got["max"], tolerance)
            self.assert_encloses(self.json("solve", *arguments)["solutions"][0]["box"]["x"], tolerance)
            paving = self.json("pave", *arguments)
            self.assert_encloses(paving["volume"], 2 * tolerance)
            self.assertLessEqual(max(box["x"][1] for box in paving["inside"]), tolerance)

    def test_a_count_is_whole(self):
        self.assertIn("whole number", self.refusal("range", "1", "--max-boxes", "1.00000000000000000001"))

    def test_a_point_just_beyond_an_end(self):
        problem = "bvp", "y'' = 0", "y(0.1) = 0", "y(pi) = 1"
        for beyond in "0.0999999999999999999999", "pi + 1e-30":
            self.assertIn("outside", self.refusal(*problem, "--at", beyond))
        got = self.json(*problem, "--at", "0.1", "--at", "pi")["at"]
        self.assert_encloses(got[0]["y"], 0)
        self.assert_encloses(got[1]["y"], 1)

    def test_the_table_stays_within_the_ends(self):
        rows = self.text("bvp", "y'' = 0", "y(1/3) = 0", "y(2/3) = 1").splitlines()[1:-1]
        self.assertEqual([Fraction(1, 3) <= Fraction(row.split()[0]) <= Fraction(2, 3) for row in rows], [True] * 11)


class SmallScale(CommandCase):
    def test_picofarads(self):
        problem = "range", "a*b/(a + b)", "a in [1e-12, 2e-12]", "b in [3e-12, 6e-12]"
        got = self.json(*problem)
        for end, value in ("min", "0.75e-12"), ("max", "1.5e-12"):
            self.assert_encloses(got[end], value)
            self.assertLess(width(got[end]), 2e-18)
        self.assertEqual(self.json(*problem, "--abs", "1e-9")["boxes"], 0)

    def test_a_minimum_of_zero(self):
        got = self.json("minimize", "1e-12*(x^2 - 0.2*x + 0.01)", "x in [-1, 2]")
        self.assert_encloses(got["value"], 0)
        self.assertLess(width(got["value"]), 1e-20)

    def test_a_variable_without_ends(self):
        got = self.json("minimize", "1e-12*(x^2 - 3*x + 1)", "x in [-inf, inf]")
        self.assert_encloses(got["value"], "-1.25e-12")
        self.assertLess(width(got["value"]), 2e-18)

    def test_an_ordinary_scale_takes_no_more_boxes(self):
        for problem in [("minimize", "x^2 - 0.2*x + 0.01", "x in [-1, 2]"), ("solve", "x^2 - x^3", "x in [-1, 2]"),
                        ("range", "exp(-x^2)", "x in [-9, 9]"), ("pave", "x = 0.1", "x in [0, 1]", "y in [0, 1]")]:
            self.assertEqual(self.json(*problem)["boxes"], self.json(*problem, "--abs", "1e-9")["boxes"])

    def test_what_cannot_be_narrowed_has_converged(self):
        got = self.json("minimize", "c*(1 + x^2)", "x in [-1, 2]", "--param", "c in [1e-12, 2e-12]")
        self.assertEqual(got["status"], "converged")

    def test_a_tiny_volume(self):
        ranges = [f"{name} in [-3e-6, 3e-6]" for name in "xyz"]
        got = self.json("pave", "abs(x - y) + abs(x + 2*y) + abs(z + x) <= 1e-6", *ranges)
        self.assert_encloses(got["volume"], Fraction(4, 9) / 10**18)
        self.assertLess(width(got["volume"]), 0.01 * got["volume"][1])

    def test_tiny_roots(self):
        got = self.json("solve", "sin(1e15*x)", "x in [1e-15, 3e-11]")
        self.assertEqual([solution["proof"] for solution in got["solutions"]], ["unique"] * 9549)  # 30,000/pi

    def test_a_tiny_linear_solution(self):
        def outer(scale):
            equations = f"3*x + p*y = {scale}", f"p*x + 3*y = 2*{scale}"
            return self.json("linsolve", *equations, "--param", "p in [0, 2]")["outer"]["y"]
        self.assertAlmostEqual(width(outer("1e-12")) * 1e12, width(outer("1")), places=5)

    def test_a_tiny_tube(self):
        got = self.json("bvp", "y'' = 12e-12*t^2", "y(0) = 0", "y(1) = 1e-12", "--at", "0.3")["at"][0]["y"]
        self.assert_encloses(got, "0.0081e-12")
        self.assertLess(width(got), 1e-20)
