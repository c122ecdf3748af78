import re
from fractions import Fraction
from xml.etree import ElementTree

from command_case import CommandCase


def exact_value(hexadecimal):
    sign, whole, part, exponent = re.fullmatch(r"(-?)0x(\w+?)(?:\.(\w+))?p(.+)", hexadecimal).groups("")
    return int(sign + whole + part, 16) * Fraction(2) ** (int(exponent) - 4 * len(part))


class Roundoff(CommandCase):
    def test_the_witness_makes_the_error_in_doubles(self):
        for inputs in "exact", "real":
            got = self.json("roundoff", "x/(x + 0.1) - y*y", "x in [1, 2]", "y in [0.5, 3]", "--inputs", inputs)
            x, y = (exact_value(got["exact_witnesses"]["absolute"][name]) for name in "xy")
            self.assert_encloses(got["witness"]["x"], x)
            computed = float(x) / (float(x) + 0.1) - float(y) * float(y)
            self.assert_encloses(got["absolute"], abs(Fraction(computed) - (x / (x + Fraction("0.1")) - y * y)))
            self.assertGreater(got["absolute"][0], 0.8 * got["absolute"][1])

    def test_sources_and_assumptions(self):
        model = "# A model.\nx in [1, 100]\nlet f(t) = 1 + exp(t/50)\n  1e-3*f(x)\n"
        got = self.json("roundoff", "-f", "-", "--function-ulps", "2", "--precision", "binary32", stdin=model)
        first = got["sources"][0]
        self.assertEqual([first[key] for key in ("operation", "file", "line", "column", "text")],
                         ["exp", "<stdin>", 3, 16, "exp(t/50)"])
        self.assertRegex(" ".join(got["assumptions"]), "binary32.*floats.*2 ulps")

    def test_places_count_characters(self):
        got = self.json("roundoff", "(x*1.5)^2*π", "x in [1, 2]")
        self.assertEqual({(one["column"], one["text"]) for one in got["sources"] if one["operation"] != "^"},
                         {(11, "π"), (10, "(x*1.5)^2*π"), (3, "x*1.5")})

    def test_a_typed_range_replaces_that_of_a_core(self):
        core = "(FPCore (x) :pre (< 0 x 1) (/ 1 x))"
        self.assertEqual(self.json("roundoff", "-f", "-", "x in [1, 2]", stdin=core)["absolute"][1], 2**-54)
        self.assertIn("division by zero occurs in '/' at <stdin>:1:28",
                      self.text("roundoff", "-f", "-", "x in [0, 0]", stdin=core, exit_status=3))
        self.assertIn("give this argument a range", self.refusal("roundoff", "-f", "-", "x = 3", stdin=core))

    def test_no_time_leaves_a_true_answer(self):
        got = self.json("roundoff", "x*x", "x in [1, 2]", "--timeout", "0", exit_status=3)
        self.assertEqual(got["status"], "limit")
        self.assert_encloses([got["absolute"][0], min(float(got["absolute"][1]), 1)], 2**-52)

    def test_plot(self):
        path = self.folder() / "error.svg"
        for formula, status in ("x*y", 0), ("exp(30*y) + x", 0), ("x/(y - 1)", 3), ("x", 0):
            self.text("roundoff", formula, "x in [1, 2]", "y in [0, 2]", "--plot", str(path), "--over", "y",
                      exit_status=status)
            self.assertIn("proved bound", "".join(ElementTree.parse(path).getroot().itertext()))

    def test_refusals(self):
        for words, *arguments in (
                ("one formula", "x", "x*x"), ("binary16, bfloat16", "x", "--precision", "half"),
                ("exact or real", "x", "--inputs", "int"), ("from 0.5", "x", "--function-ulps", "0.4"),
                ("--function-ulps", "x", "--function-ulps", "many"), ("no --plot", "x", "--over", "x"),
                ("no parameter", "x*[1, 2]"), ("no parameter", "x*c", "--param", "c in [1, 2]"),
                ("derivative", "diff(x*x, x)"), ("complex", "abs(x + 2j)"), ("roundoff", "x*n", "n in {1..3}"),
                ("holds no binary32", "x*y", "y in [0.1, 0.1]", "--precision", "binary32")):
            with self.subTest(arguments):
                self.assertIn(words, self.refusal("roundoff", "x in [1, 2]", *arguments))
        for words, loop in (("no fixed count", "(while (< y 9) ([y x (* y 2)]) y)"),
                            ("rounded values", "(while (< t 1) ([t 0 (+ t 0.1)] [y x (* y 2)]) y)")):
            self.assertIn(words, self.refusal("roundoff", "-f", "-", stdin=f"(FPCore (x) :pre (<= 1 x 2) {loop})"))
        self.assertIn("FPCore and statements",
                      self.refusal("roundoff", "-f", "-", stdin="variables x in [1, 2]; minimize x*x;"))
