from command_case import CommandCase

CUBIC = ["(8*x - x^2 - 16)*(x - 3)", "x in [3, 5]"]


class Range(CommandCase):
    def test_json(self):
        answer = self.json("range", *CUBIC)
        self.assertEqual(list(answer), ["status", "outer", "inner", "min", "max", "continuous", "witnesses", "boxes",
                                        "seconds"])
        self.assertEqual((answer["status"], answer["inner"], answer["continuous"]), ("converged", [-2, 0], True))
        self.assertEqual(answer["outer"], [answer["min"][0], answer["max"][1]])
        self.assertEqual(answer["witnesses"]["min"], {"x": [5, 5]})

    def test_text(self):
        lines = self.text("range", *CUBIC).splitlines()
        self.assertEqual([line.split()[0] for line in lines], ["outer", "inner", "min", "max", "converged"])
        self.assertIn("[-2, 0]", lines[1])
        self.assertIn("at x = 5", lines[2])

    def test_constant(self):
        self.assertIn("[1323, 1323]", self.text("range", "1e50 + 812 - 1e50 + 1e55 + 511 - 1e55"))

    def test_empty(self):
        answer = self.json("range", "log(x)", "x in [-2, -1]")
        self.assertEqual((answer["status"], answer["outer"], answer["inner"]), ("empty", None, None))
        self.assertIn("no value", self.text("range", "log(x)", "x in [-2, -1]"))

    def test_stopping_short_keeps_the_bounds(self):
        pole = self.json("range", "1/x", "x in [-1, 1]", exit_status=3)
        self.assertEqual((pole["status"], pole["outer"], pole["inner"]), ("stalled", ["-inf", "inf"], None))
        cut = self.json("range", "x*sin(x)", "x in [0, 20]", "--max-boxes", "1", exit_status=3)
        self.assertEqual((cut["status"], cut["boxes"]), ("limit", 1))
        self.assert_encloses(cut["outer"], "18.258")

    def test_each_formula_gets_its_own_answer(self):
        outputs = self.json("range", "x", "x^2", "x in [0, 2]")["outputs"]
        self.assertEqual({name: got["outer"] for name, got in outputs.items()}, {"x": [0, 2], "x^2": [0, 4]})
        self.assertIn("formula", self.refusal("range", "x in [0, 1]"))
