"""What is printed is true when it is read as exact decimals."""
import json
import re
from fractions import Fraction

from command_case import CommandCase


class Printing(CommandCase):
    def decimals(self, *arguments):
        return json.loads(self.text(*arguments, "--json"), parse_float=Fraction)

    def unique_sides(self, *arguments):
        found = re.findall(r"^unique .*x in \[(\S+), (\S+)\]", self.text(*arguments), re.MULTILINE)
        return [(Fraction(lo), Fraction(hi)) for lo, hi in found]

    def test_a_unique_box_keeps_other_roots_out(self):
        # The roots are p and 1.1010008, and six digits would round the first box up to 1.10101.
        parameter, other = ("--param", "p in [1.1, 1.1010001]"), Fraction("1.1010008")
        [(lo, hi)] = self.unique_sides("verify", "min(x - p, 1e9*(1.1010008 - x))", "--near", "x=1.1005", *parameter)
        self.assertTrue(lo <= Fraction("1.1") and Fraction("1.1010001") <= hi < other)

    def test_a_unique_box_keeps_clear_of_its_neighbours(self):
        sides = self.unique_sides("solve", "(x - 1000000.1)*(x - 1000000.10000001)", "--abs", "0", "--rel", "0")
        self.assertEqual(len(sides), 2)
        self.assertLess(sides[0][1], sides[1][0])

    def test_json_errs_to_the_safe_side(self):
        for text in "0.1", "0.3", "1/3", "1e23", "1e-320", "-2.7":
            end, got = Fraction(text), self.decimals("range", "x", f"x in [{text}, 1e30]")
            self.assertTrue(got["outer"][0] <= end <= got["inner"][0], got)
            self.assertTrue(got["min"][0] <= end <= got["witnesses"]["min"]["x"][0] <= got["min"][1], got)
        # The shortest decimal of this double is 0.1, which is below it.
        end, got = Fraction(0.1), self.decimals("range", "x", f"x in [-{(0.1).hex()}, {(0.1).hex()}]")
        self.assertTrue(got["inner"][1] <= end <= got["outer"][1])
        self.assertEqual([float(x) for x in got["outer"] + got["inner"]], [-0.1, 0.1] * 2)

    def test_inner_bounds_of_other_commands(self):
        end = (0.3).hex()  # Its shortest decimal is above it.
        inner = self.decimals("linsolve", "x = p", "--param", f"p in [0, {end}]")["inner"]["x"]
        self.assertLessEqual(inner[1], Fraction(0.3))
        self.assertLessEqual(self.decimals("compare", "x", f"x in [0, {end}]")["range"]["inner"][1], Fraction(0.3))

    def test_boxes_are_exact(self):
        root = self.decimals("solve", f"x = {(0.1).hex()}")["solutions"][0]["box"]["x"]
        self.assertEqual(root, [Fraction(0.1)] * 2)
        paving = self.decimals("pave", "x^2 <= 2", "x in [-0.3, 7]")
        ends = [end for box in paving["inside"] for end in box["x"]]
        self.assertEqual(ends, [Fraction(float(end)) for end in ends])
        for box in paving["boundary"]:
            self.assertTrue(box["x"][0] <= float(box["x"][0]) and float(box["x"][1]) <= box["x"][1])
        for box in paving["outside"]:
            self.assertTrue(float(box["x"][0]) <= box["x"][0] and box["x"][1] <= float(box["x"][1]))
        self.assertGreaterEqual(min(box["x"][0] for box in paving["inside"]), Fraction("-0.3"))
