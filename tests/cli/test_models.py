"""Models, parts lists, sweeps and sensitivities, as the command line offers them."""
import csv
import math
import xml.etree.ElementTree as ElementTree

from command_case import CommandCase

DEFINITIONS = "let sq(u) = u*u", "let c = 2"


def texts_in(path):
    return [element.text or "" for element in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


class Definitions(CommandCase):
    def test_every_command_substitutes_them(self):
        def answer(*arguments):
            got = self.json(*arguments)
            for part in [got, *got.get("methods", [])]:
                if isinstance(part, dict):
                    part.pop("seconds", None)
            return got
        box = "x in [0, 2]"
        for command, statement, *rest in [
                ("range", "{} - {}*x", box), ("minimize", "{} - {}*x", box), ("maximize", "{} - {}*x", box),
                ("sensitivity", "{} - {}*x", box), ("solve", "{} = {}", box), ("verify", "{} = {}", "--near", "x=1.4"),
                ("pave", "{} <= {}", box), ("image", "{} + {}", box), ("prove", "{} <= {}*x + 1", box),
                ("flow", "x' = -{}*{}", "x = 1", "--until", "1"), ("bvp", "y'' = {}*{}", "y(0) = 0", "y(1) = 1"),
                ("linsolve", "{}*y = {}", "--param", "x in [1, 2]")]:
            with self.subTest(command):
                self.assertEqual(answer(command, statement.format("sq(x)", "c"), *rest, *DEFINITIONS),
                                 answer(command, statement.format("(x*x)", "2"), *rest))
        for command in "compare", "roundoff":
            first_rows = [self.text(command, *statements, box).splitlines()[1].split()[:3]
                          for statements in [("sq(x) - c", *DEFINITIONS), ("x*x - 2",)]]
            self.assertEqual(*first_rows)

    def test_linsolve_refuses_whole_numbers(self):
        for values in "{-inf..inf}", "{1, 2}":
            self.assertIn("whole numbers", self.refusal("linsolve", "2*x = 1", f"x in {values}"))


class Tables(CommandCase):
    def table(self, *arguments):
        path = self.folder() / "out.csv"
        self.text(*arguments, "--csv", str(path))
        with path.open(newline="", encoding="utf-8") as file:
            return list(csv.reader(file))

    def test_no_text_becomes_a_formula(self):
        formulas = "-x*t", "+max(x, t)", " -t", "\t-x"
        box = "x in [1, 2]", "t in [1, 2]"
        self.assertEqual([row[0] for row in self.table("range", *formulas, *box)[1:]], ["'" + f for f in formulas])
        self.assertEqual({row[0] for row in self.table("sensitivity", *formulas, *box)[1:]},
                         {"'" + f for f in formulas})
        header = self.table("range", *formulas, *box, "--sweep", "t")[0]
        self.assertEqual([cell[0] for cell in header], ["t"] + ["'"] * 20)

    def test_a_sweep_of_a_parts_list(self):
        parts = self.folder() / "parts.csv"
        parts.write_text("Name;Value;Tolerance\na;25;+0,1 -0,05\n", encoding="utf-8")
        rows = self.table("range", "-f", str(parts), "a*t", "t in [1, 100]", "--sweep", "t", "--log", "--points", "3")
        self.assertEqual(rows[0], ["t", "outer_lo", "outer_hi", "inner_lo", "inner_hi", "nominal"])
        self.assertEqual([(float(row[0]), float(row[5])) for row in rows[1:]], [(1, 25), (10, 250), (100, 2500)])
        self.assert_encloses(rows[2][1:3], "249.5")
        self.assert_encloses(rows[2][1:3], "251")


class Pictures(CommandCase):
    def test_a_sweep_shows_its_labels_and_all_of_a_long_title(self):
        path = self.folder() / "sweep.svg"
        title = " ".join(f"<word{k}>" for k in range(40))
        self.text("range", "a/t", "a*(t - 5)", "a in [1, 2]", "t in [1, 1k]", "--sweep", "t", "--log", "--log-y",
                  "--title", title, "--xlabel", "Time & tide", "--ylabel", "Gain", "--plot", str(path))
        texts = texts_in(path)
        self.assertIn(title, " ".join(texts))
        self.assertLessEqual(max(map(len, texts)), 80)
        self.assertLessEqual({"Time & tide", "Gain", "a*(t - 5)", "0.01", "1000"}, set(texts))

    def test_a_tornado_names_the_parts_in_order(self):
        path = self.folder() / "tornado.svg"
        self.text("sensitivity", "a - 3*b", "a in [0, 1]", "b in [0, 1]", "--plot", str(path))
        shown = [text for text in texts_in(path) if text in ("a", "b") or text.endswith("%")]
        self.assertEqual(shown, ["b", "a", "75%", "25%"])


class Fits(CommandCase):
    def test_a_thin_set_has_inside_boxes(self):
        def model(a, b, c, d, t):
            return a * math.exp(-b * t) + c * math.exp(-d * t)
        planted = 4, 1.5, 2, 0.15
        data = [(k * 0.375, round(model(*planted, k * 0.375) + 0.0009 * math.sin(k * k), 6)) for k in range(30)]
        got = self.json("pave", "a in [0, 10]", "b in [0.6, 5]", "c in [0, 10]", "d in [0, 0.5]", "--abs", "1e-9",
                        *(f"a*exp(-b*{t}) + c*exp(-d*{t}) in {y} +- 0.001" for t, y in data))
        self.assertGreaterEqual(len(got["inside"]), 50)
        for box in got["inside"]:
            # The model rises with a and c, and falls with b and d.
            for end in 0, 1:
                corner = box["a"][end], box["b"][1 - end], box["c"][end], box["d"][1 - end]
                self.assertLessEqual(max(abs(model(*corner, t) - y) for t, y in data), 0.001 + 1e-12)
        volumes = {kind: sum(math.prod(hi - lo for lo, hi in box.values()) for box in got[kind])
                   for kind in ("inside", "boundary", "outside")}
        self.assertAlmostEqual(sum(volumes.values()), 220, places=8)
        self.assertGreaterEqual(volumes["inside"] + volumes["boundary"], got["volume"][0])
        for (lo, hi), value in zip(got["hull"].values(), planted):
            self.assertTrue(lo <= value <= hi < lo + 0.05)
