from command_case import CommandCase

CUBIC = ("compare", "(8*x - x^2 - 16)*(x - 3)", "x in [3, 5]")
METHODS = ["interval", "mean-value", "mean-value-chain", "slope", "taylor", "affine", "best"]


class Compare(CommandCase):
    def width(self, method, *arguments):
        lo, hi = self.json(*arguments)["methods"][method]["outer"]
        return hi - lo

    def test_every_method_stands_beside_the_true_range(self):
        answer = self.json(*CUBIC)
        self.assertEqual(list(answer["methods"]), METHODS)
        self.assertEqual(answer["methods"]["interval"]["outer"], [-34, 30])
        self.assertAlmostEqual(answer["methods"]["interval"]["width_ratio"], 32, places=3)
        self.assertEqual(answer["range"]["status"], "converged")
        for row in answer["methods"].values():
            self.assert_encloses(row["outer"], -2)
            self.assert_encloses(row["outer"], 0)

    def test_text_has_a_row_for_each_method_and_the_largest_share_first(self):
        lines = self.text("compare", "x + 3*y", "x in [0, 1]", "y in [0, 1]").splitlines()
        self.assertEqual([line.split()[0] for line in lines[1:9]], METHODS + ["range"])
        self.assertEqual([line.split() for line in lines[-3:-1]], [["y", "75.0%"], ["x", "25.0%"]])

    def test_inner_bounds_hold_for_every_value_of_a_parameter(self):
        answer = self.json("compare", "x + c", "x in [0, 3]", "--param", "c in [0, 1]")
        self.assertEqual(answer["methods"]["best"]["inner"], [1, 3])
        self.assertAlmostEqual(answer["contributions"]["x"], 0.75)

    def test_options_reach_their_methods(self):
        product = ("compare", "x*(1 - x) + x", "x in [0, 1]")
        self.assertLess(self.width("affine", *product), self.width("affine", *product, "--product", "crude"))
        line = ("compare", "exp(x) - 1.7*x", "x in [0, 1]")
        self.assertLess(self.width("affine", *line), self.width("affine", *line, "--linearisation", "min-range"))
        zero = ("compare", "sin(x)^2 + cos(x)^2", "x in [0, 0.1]", "--max-boxes", "10")
        self.assertLess(self.width("taylor", *zero, "--order", "8"), self.width("taylor", *zero) / 1000)

    def test_no_ratio_is_given_without_a_true_width(self):
        for formula in "1/x", "sqrt(x - 2)":
            self.assertIsNone(self.json("compare", formula, "x in [-1, 1]")["methods"]["best"]["width_ratio"])

    def test_an_unbounded_form_has_no_shares(self):
        problem = ("compare", "1/x + y", "x in [-1, 1]", "y in [0, 1]")
        self.assertEqual(self.json(*problem)["contributions"], {"x": None, "y": None})
        self.assertIn("no shares: the affine form is unbounded", self.text(*problem))

    def test_bad_input_is_refused(self):
        self.assertIn("crude, standard or optimal", self.refusal(*CUBIC, "--product", "fine"))
        self.assertIn("from 1 to 20", self.refusal(*CUBIC, "--order", "21"))
        self.assertIn("whole number", self.refusal(*CUBIC, "--order", "2.5"))
        self.assertIn("range does", self.refusal(*CUBIC, "x^2 <= 20"))
        self.assertIn("one formula", self.refusal(*CUBIC, "x + 1"))
