from command_case import CommandCase

DISC = ["3*x + 4*y", "x in [-2, 2]", "y in [-2, 2]", "x^2 + y^2 <= 1"]


class Minimize(CommandCase):
    def test_json(self):
        for command, value in ("minimize", -5), ("maximize", 5):
            answer = self.json(command, *DISC)
            self.assertEqual(list(answer), ["status", "value", "point", "boxes", "seconds"])
            self.assert_encloses(answer["value"], value)
            self.assertAlmostEqual(answer["point"]["x"][0], 0.12 * value, places=2)

    def test_text(self):
        lines = self.text("maximize", *DISC).splitlines()
        self.assertEqual([line.split()[0] for line in lines], ["max", "at", "converged"])

    def test_infeasible(self):
        answer = self.json("minimize", *DISC, "x >= 1.5")
        self.assertEqual((answer["status"], answer["value"], answer["point"]), ("infeasible", None, None))

    def test_equalities_without_room_point_to_the_tolerance(self):
        problem = ["x", "x in [0, 1]", "y in [0, 1]", "x + y = 0.3", "3*x + 3*y = 0.9"]
        self.assertIn("--eq-tol", self.text("minimize", *problem, exit_status=3))
        self.assert_encloses(self.json("minimize", *problem, "--eq-tol", "1e-8")["value"], 0)

    def test_start(self):
        well = ["-1/(1 + (x - 700)^2 + (y - 300)^2 + (x - y - 400)^2) - sin(x*y/9000)/9", "x in [0, 1000]",
                "y in [0, 1000]", "--max-boxes", "1"]
        start = ["--start", "x=699.5", "--start", "y=300.5"]
        self.assertGreater(self.json("minimize", *well, exit_status=3)["value"][1], -0.2)
        self.assertLess(self.json("minimize", *well, *start)["value"][1], -0.89)
        self.assertIn("not a variable", self.refusal("minimize", *well, "--start", "z=1"))
