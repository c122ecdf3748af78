from command_case import CommandCase


class Linsolve(CommandCase):
    def test_decimals_mean_exactly_themselves(self):
        got = self.json("linsolve", "0.780*x + 0.563*y = 0.217", "0.913*x + 0.659*y = 0.254")
        self.assertEqual(got["status"], "proved")
        for name, value in ("x", 1), ("y", -1):
            self.assert_encloses(got["outer"][name], value)
            self.assertLess(got["outer"][name][1] - got["outer"][name][0], 1e-15)

    def test_interval_system_gets_its_hull(self):
        equations = "[2, 4]*x + [-2, 1]*y = [-2, 2]", "[-1, 2]*x + [2, 4]*y = [-2, 2]"
        got = self.json("linsolve", *equations)
        self.assertTrue(-4.0001 < got["outer"]["x"][0] <= -4 <= got["inner"]["x"][0] < -3.9999)
        self.assertIn("inner", self.text("linsolve", *equations))

    def test_singular_system_is_unproved(self):
        got = self.json("linsolve", "x + 2*y = 1", "2*x + 4*y = 2", exit_status=3)
        self.assertEqual((got["status"], got["outer"], got["inner"]), ("unproved", None, None))

    def test_refusals(self):
        for words, *arguments in [
            ("`solve`", "x*y = 1", "x + y = 2"),
            ("equation 2", "x = y", "1/x = 2"),
            ("(x, y)", "x + y = 1"),
            ("inequality", "x + y <= 1", "x = y"),
            ("formula", "x + 1"),
            ("has a range", "2*x = 1", "x in [0, 1]"),
            ("tolerance", "2*x = 1", "--eq-tol", "0.1"),
        ]:
            with self.subTest(arguments):
                self.assertIn(words, self.refusal("linsolve", *arguments))
