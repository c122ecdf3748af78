"""pincer STUB -AMPL, as AMPL, Pyomo and JuMP call it. tests/clients/ has the same through Pyomo itself."""
import os
import subprocess

from command_case import PINCER, CommandCase


def model(objective="o5\nv0\nn2", sense=0, row="2 1", bounds="0 -5 5", integers=0):
    """Two variables, an objective that is nonlinear in the first, and a constraint on x0 - x1 with x1 in [0.5, 1]."""
    return (f"g3 1 1 0\n2 1 1 0 0\n0 1\n0 0\n0 1 0\n0 0 0 1\n0 0 0 0 {integers}\n2 1\n0 0\n0 0 0 0 0\n"
            f"C0\nn0\nO0 {sense}\n{objective}\nr\n{row}\nb\n{bounds}\n0 0.5 1\nk1\n1\nJ0 2\n0 1\n1 -1\nG0 1\n0 0\n")


class SolverProtocol(CommandCase):
    def solve(self, text, *words, environment=""):
        """The message, the point, the result code and the bound."""
        stub = self.folder() / "model"
        stub.with_suffix(".nl").write_text(text)
        done = subprocess.run([PINCER, str(stub), "-AMPL", *words], capture_output=True, text=True, timeout=120,
                              env={**os.environ, "pincer_options": environment})
        self.assertEqual(done.returncode, 0, done.stderr)
        message, rest = stub.with_suffix(".sol").read_text().split("\n\nOptions\n3\n1\n1\n0\n1\n0\n2\n")
        self.assertEqual(done.stdout.strip(), message)
        lines = rest.splitlines()
        count = int(lines[0])
        bound = float(lines[-1].split()[1]) if "bestbound" in lines else None
        return message, [float(line) for line in lines[1:count + 1]], int(lines[count + 1].split()[2]), bound

    def test_an_optimum_comes_with_its_bound(self):
        for text, point, value, sign in [(model(), 1.5, 2.25, 1), (model(integers=1), 2, 4, 1),
                                         (model(sense=1), 5, 25, -1)]:
            message, found, code, bound = self.solve(text)
            self.assertEqual(code, 0, message)
            self.assertAlmostEqual(found[0], point, 5)
            self.assertTrue(0 <= sign * (value - bound) < 1e-4, bound)

    def test_infeasible_and_unbounded_models(self):
        self.assertEqual(self.solve(model(row="2 7"))[1:], ([], 200, None))
        self.assertEqual(self.solve(model(sense=1, bounds="3"))[2:], (300, None))

    def test_options_come_from_the_command_line_and_the_environment(self):
        flat = model("o0\no5\no41\nv0\nn2\no5\no46\no2\nv0\nn1.000000001\nn2")
        for words, environment in [(["max_boxes=5", "rel=1e-14", "abs=0"], "max_boxes=100000000"),
                                   ([], "rel 1e-14 abs = 0 max_boxes=5")]:
            _, _, code, bound = self.solve(flat, *words, environment=environment)
            self.assertEqual(code, 400)
            self.assertLessEqual(bound, 1)

    def test_what_is_not_supported_is_named(self):
        message, point, code, _ = self.solve(model("o59\n1\nv0"))
        self.assertEqual((point, code), ([], 500))
        self.assertIn("count", message)
        self.assertIn("unknown option 'speed'", self.refusal("model", "-AMPL", "speed=1"))
