import math

from command_case import CommandCase

DISC = ["x^2 + y^2 <= 1", "x in [-2, 2]", "y in [-2, 2]"]
FOLD = ["x + y", "x*y", "x in [0, 1]", "y in [0, 1]"]


def area(boxes):
    return sum(math.prod(hi - lo for lo, hi in box.values()) for box in boxes)


class Pave(CommandCase):
    def test_json(self):
        answer = self.json("pave", *DISC)
        self.assertEqual(list(answer), ["status", "volume", "boxes", "hull", "inside", "boundary", "outside",
                                        "seconds"])
        self.assertTrue(-1.01 < answer["hull"]["y"][0] <= -1 and 1 <= answer["hull"]["x"][1] < 1.01)
        self.assert_encloses(answer["volume"], math.pi)
        self.assertEqual(list(answer["inside"][0]), ["x", "y"])
        self.assertLess(area(answer["inside"]), math.pi)
        self.assertAlmostEqual(area(answer["inside"] + answer["boundary"] + answer["outside"]), 16)

    def test_text(self):
        lines = self.text("pave", "x^2 + y^2 <= 1").splitlines()
        self.assertEqual([line.split()[0] for line in lines],
                         ["volume", "within", "inside", "boundary", "outside", "converged"])

    def test_the_tolerance_is_a_hundredth_unless_given(self):
        ball = "x^2 + y^2 + z^2 <= 1"
        self.assertEqual(self.json("pave", ball)["volume"], self.json("pave", ball, "--rel", "0.01")["volume"])

    def test_a_long_search_prints_a_bounded_answer(self):
        output = self.text("pave", *DISC, "--rel", "0", "--abs", "0", "--max-boxes", "100000", "--json", exit_status=3)
        self.assertLess(len(output), 6e6)

    def test_refusals(self):
        self.assertIn("'y'", self.refusal("pave", "y >= x^2", "x in [0, 1]"))
        self.assertIn("constraints", self.refusal("pave", "x^2", "x in [0, 1]"))


class Image(CommandCase):
    def test_json(self):
        answer = self.json("image", *FOLD, "--point", "1, 1/5", "--point", "max(0, 1), 0.3", "--point", "1,0.25")
        self.assert_encloses(answer["volume"], "1/6")
        self.assertEqual(list(answer["boundary"][0]), ["f1", "f2"])
        self.assertEqual([point["answer"] for point in answer["points"]], ["reached", "not reached", "unknown"])

    def test_text(self):
        self.assertIn("(1, 0.2): reached", self.text("image", *FOLD, "--point", "1, 0.2"))

    def test_a_limit_keeps_the_bounds(self):
        answer = self.json("image", *FOLD, "--max-boxes", "20", exit_status=3)
        self.assertEqual((answer["status"], answer["boxes"]), ("limit", 20))
        self.assert_encloses(answer["volume"], "1/6")

    def test_refusals(self):
        self.assertIn("--point", self.refusal("image", *FOLD, "--point", "1"))
        self.assertIn("bounded", self.refusal("image", "log(x)", "x in [0, 1]"))
        self.assertIn("formulas", self.refusal("image", "x in [0, 1]"))
