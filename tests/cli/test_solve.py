from command_case import CommandCase


class Solve(CommandCase):
    def test_json_lists_each_root(self):
        answer = self.json("solve", "9*x^2 = 1", "y = 3*x", "x in [-1, 1]")
        self.assertEqual(answer["status"], "complete")
        self.assertEqual([solution["proof"] for solution in answer["solutions"]], ["unique", "unique"])
        self.assert_encloses(answer["solutions"][0]["box"]["x"], "-1/3")
        self.assert_encloses(answer["solutions"][1]["box"]["y"], 1)

    def test_text_says_when_there_is_none(self):
        self.assertIn("no solution", self.text("solve", "x^2 + 1 = 0"))

    def test_a_limit_leaves_undecided_boxes(self):
        answer = self.json("solve", "sin(x) = 0", "--max-boxes", "20", exit_status=3)
        self.assertEqual(answer["status"], "limit")
        self.assertEqual(answer["solutions"][0]["box"]["x"][0], "-inf")

    def test_stationary_points_have_a_nature(self):
        answer = self.json("solve", "--stationary", "x^3 - 3*x + y^2")
        self.assertEqual([point["nature"] for point in answer["solutions"]], ["saddle", "minimum"])

    def test_fewer_equations_give_the_hull_of_the_solution_set(self):
        circle, = self.json("solve", "x^2 + y^2 = 1")["solutions"]
        self.assertEqual(circle, {"box": {"x": [-1, 1], "y": [-1, 1]}, "proof": "exists"})
        self.assertEqual(list(self.json("solve", "log(t) = e")["solutions"][0]["box"]), ["t"])
        self.assertIn("1j", self.refusal("solve", "x^2 = j"))

    def test_more_equations_select_among_the_roots(self):
        root, = self.json("solve", "x + y = 0.3", "x - y = 0.1", "x*y = 0.02")["solutions"]
        self.assertEqual(root["proof"], "unique")
        self.assertEqual(self.json("solve", "x + y = 0.3", "x - y = 0.1", "x*y = 0.03")["solutions"], [])


class Verify(CommandCase):
    def test_proves_a_root(self):
        for rule in "kashiwagi", "uniform", "proportional":
            answer = self.json("verify", "9*x^2 = 1", "--near", "x=-0.3", "--radius", rule)
            self.assertEqual(answer["status"], "proved")
            self.assert_encloses(answer["solutions"][0]["box"]["x"], "-1/3")

    def test_unproved_is_stopping_short(self):
        answer = self.json("verify", "x^2 + 1e-20 = 0", "--near", "x=1e-10", exit_status=3)
        self.assertEqual((answer["status"], answer["solutions"]), ("unproved", []))

    def test_bad_points_are_refused(self):
        self.assertIn("--near y=", self.refusal("verify", "x = y", "x + y = 1", "--near", "x=1"))
        self.assertIn("not a variable", self.refusal("verify", "x = 1", "--near", "z=1"))
        self.assertIn("twice", self.refusal("verify", "x = 1", "--near", "x=1", "--near", "x=2"))
        self.assertIn("NAME=VALUE", self.refusal("verify", "x = 1", "--near", "1"))
        self.assertIn("kashiwagi", self.refusal("verify", "x = 1", "--near", "x=1", "--radius", "big"))
