from xml.etree import ElementTree

from command_case import CommandCase

SVG = "{http://www.w3.org/2000/svg}"
AWKWARD = "if(x < 1, x^2, x)"
SQUARE = ["x in [-1, 2]", "y in [-1, 2]"]
CUBE = [*SQUARE, "z in [-1, 2]"]
# Each command line, with words that its legend has.
PICTURES = [
    (["range", AWKWARD, "x in [-1, 2]"], "affine forms"),
    (["range", AWKWARD + " * sin(3*y + x)", *SQUARE], "boxes examined"),
    (["range", AWKWARD + " * sin(y*z + x)", *CUBE], "between the witnesses"),
    (["minimize", AWKWARD, "x in [-1, 2]"], "best point"),
    (["minimize", AWKWARD + " + y", "x^2 + y^2 <= 1", *SQUARE], "constraints"),
    (["maximize", AWKWARD + " + y*z", *CUBE], "holds the optimum"),
    (["compare", AWKWARD, "x in [-1, 2]"], "mean-value-chain"),
    (["pave", AWKWARD + " <= y", *SQUARE], "proved inside"),
    (["pave", AWKWARD + " <= 0.5", "x in [-1, 2]"], "proved outside"),
    (["image", AWKWARD, "x + y", *SQUARE], "boundary"),
    (["solve", AWKWARD + " = y", "x^2 + y^2 = 1", *SQUARE], "exactly one solution"),
    (["solve", AWKWARD + " = 0.5", "x in [-1, 2]"], "exactly one solution"),
    (["bvp", "y'' = if(t < 2, y, 0)", "y(0) = 0", "y(1) = 1"], "tube"),
]


class Plots(CommandCase):
    def picture(self, *arguments):
        path = self.folder() / "picture.svg"
        done = self.pincer(*arguments, "--plot", str(path))
        self.assertIn(done.returncode, (0, 3), done.stderr)
        self.assertLess(path.stat().st_size, 4e6)
        root = ElementTree.parse(path).getroot()
        self.assertEqual({element.tag.removeprefix(SVG) for element in root.iter()},
                         {"svg", "title", "rect", "text", "path"})
        for element in root.iter(SVG + "path"):
            self.assertRegex(element.get("d"), r"^[MmlhvVaz0-9. -]+$")
        return root

    def test_each_is_xml_that_keeps_the_formula_as_text(self):
        for arguments, words in PICTURES:
            with self.subTest(arguments):
                root = self.picture(*arguments, "--max-boxes", "3000")
                self.assertIn(arguments[1], root.find(SVG + "title").text)
                self.assertIn(words, [text.text for text in root.iter(SVG + "text")])

    def test_markup_in_the_name_of_a_problem_stays_text(self):
        name = "<b> x & y ]]>"
        path = self.folder() / "a<&.fpcore"
        path.write_text(f'(FPCore (x) :name "{name}" :pre (<= 0 x 1) (* x x))')
        for command in "range", "compare", "minimize", "image":
            title = self.picture(command, "-f", str(path), "--name", name).find(SVG + "title").text
            self.assertEqual(title, f"{path},  {name}")

    def test_results_with_nothing_in_them(self):
        self.picture("range", "log(x)", "x in [-2, -1]")
        self.picture("range", "1/3")
        self.picture("minimize", "x", "x^2 + y^2 <= -1", *SQUARE)
        self.picture("solve", "x^2 + y^2 = -1", "x = y")
        self.picture("pave", "x^2 + y^2 <= -1")
        self.picture("image", "log(x)", "x", "x in [-2, -1]")
        self.picture("bvp", "y'' = -9*exp(y)", "y(0) = 0", "y(1) = 0", "--timeout", "0.2")

    def test_a_long_search_has_a_small_picture(self):
        self.picture("pave", "sin(40*x)*sin(40*y) <= 0.1", *SQUARE, "--rel", "0", "--max-boxes", "100000")

    def test_a_plot_leaves_the_answer_as_it_is(self):
        arguments = ["range", "x*sin(3*y + x)", *SQUARE]
        self.assertEqual(self.text(*arguments), self.text(*arguments, "--plot", str(self.folder() / "picture.svg")))

    def test_a_set_in_three_dimensions_is_projected(self):
        for arguments in ("pave", "x^2 + y^2 + z^2 <= 1"), ("image", "x + y", "y + z", "z + x", *CUBE):
            self.assertEqual(len(self.picture(*arguments, "--rel", "0.1").findall(f".//{SVG}svg")), 3)

    def test_no_picture_is_said_before_the_search(self):
        path = self.folder() / "picture.svg"
        endless = ["--rel", "0", "--abs", "0", "--timeout", "inf", "--plot", str(path)]
        self.assertIn("--sweep", self.refusal("range", "x*y", "y*z", *CUBE, *endless))
        self.assertIn("3 dimensions", self.refusal("solve", "x = y", "y = z", "z = x", *endless))
        self.assertIn("--plot", self.refusal("linsolve", "2*x = 1", *endless))
        self.assertFalse(path.exists())
