from command_case import CommandCase

ENDS = "y(0) = 0", "y(1) = 1"


class Bvp(CommandCase):
    def test_points_mean_exactly_their_decimals(self):
        got = self.json("bvp", "y'' = 6*t", *ENDS, "--at", "0.1", "--at", "2/3")
        self.assertEqual((got["status"], got["unique"], got["at"][0]["t"]), ("proved", True, 0.1))
        self.assert_encloses(got["at"][0]["y"], "0.001")
        self.assert_encloses(got["at"][1]["y"], "8/27")

    def test_table_spans_the_interval_in_the_users_names(self):
        for left, right in ("0.1", "0.3"), ("-pi", "1/3"), ("1e6", "1e6 + 1/7"):
            lines = self.text("bvp", f"u({right}) = 2", "-u'' = x - x", f"u({left}) = 2").splitlines()
            self.assertEqual(lines[0].split(), ["x", "u"])
            self.assertEqual(len(lines), 13)
            self.assertNotIn("empty", "".join(lines))

    def test_no_solution_is_unproved(self):
        got = self.json("bvp", "y'' = -4*exp(y)", *ENDS, "--at", "0.5", exit_status=3)
        self.assertEqual((got["status"], got["unique"], got["at"][0]["y"]), ("unproved", False, None))

    def test_refusals(self):
        for words, *arguments in [
            ("one equation", "y' = y", *ENDS),
            ("two boundary conditions", "y'' = y", "y(0) = 0"),
            ("radial", "y'' + y' = y", *ENDS),
            ("radial", "y'' + 2*y'/t = y", "y'(0) = 0", "y(1) = 1"),
            ("not linear", "y''^2 = y", *ENDS),
            ("y'''", "y''' = y", *ENDS),
            ("'k'", "y'' = k*y", *ENDS),
            ("do not fit", "y'' + y'/t = y", *ENDS),
            ("do not fit", "y'' + y'/t = y", "y'(0) = 1", "y(1) = 1"),
            ("do not fit", "y'' = y", "y'(0) = 0", "y(1) = 1"),
            ("not a condition", "y'' = y", "z(0) = 0", "y(1) = 1"),
            ("not a condition", "y'' = y", "=(", "y(1) = 1"),
            ("above its left end", "y'' = y", "y(1) = 0", "y(1) = 1"),
            ("constants", "y'' = y", "y(0) = 0", "y(b) = 1", "--param", "b in [1, 2]"),
            ("outside", "y'' = y", *ENDS, "--at", "2"),
        ]:
            with self.subTest(arguments):
                self.assertIn(words, self.refusal("bvp", *arguments))
