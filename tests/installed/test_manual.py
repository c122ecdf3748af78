"""Every program and command line in the manual, run against the installed package. tests/python runs the Python."""
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from transcripts import PAGES, ROOT, Transcript, copy_inputs, transcripts

PREFIX = Path(os.environ["PINCER_PREFIX"])
PINCER = PREFIX / "bin/pincer"
USUAL_START = "#include <iostream>\n#include <pincer/pincer.hpp>\n"


def read(name):
    return (ROOT / name).read_text("utf-8")


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.M | re.S)


def links(page):
    """The file and the anchor of each link within the repository."""
    targets = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", re.sub(r"`.*?`", "", prose(page), flags=re.S))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in targets]


def anchors(page):
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
            for title in re.findall(r"^#+ (.*)", prose(page), re.M)}


def quoted(text):
    """The words and options that stand between backticks."""
    return set(re.findall(r"[\w.-]*\w", " ".join(re.findall(r"`([^`]*)`", text))))


def keys(value):
    if isinstance(value, dict):
        return set(value).union(*(keys(member) for key, member in value.items() if key != "statistics"))
    return set().union(*map(keys, value)) if isinstance(value, list) else set()


class InFolder(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        copy_inputs(self.folder)

    def output_of(self, *command, **options):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout


class Programs(InFolder):
    def test_they_build_with_pkg_config_and_run(self):
        environment = {**os.environ, "PKG_CONFIG_PATH": str(next(PREFIX.rglob("pincer.pc")).parent)}
        flags, libraries = (self.output_of("pkg-config", kind, "pincer", env=environment).split()
                            for kind in ("--cflags", "--libs"))
        compiler = [os.environ["CXX"], "-std=c++20", *flags]

        # Most programs start with the same two lines, which are compiled once. The others get no header for free.
        (self.folder / "start.hpp").write_text(USUAL_START)
        self.output_of(*compiler, "-xc++-header", "start.hpp", "-o", "start.hpp.gch")
        programs = [(page.name, block) for page in PAGES
                    for block in re.findall(r"^```cpp\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)]
        self.assertTrue(programs)
        for page, program in programs:
            with self.subTest(page):
                start = ["-include", "start.hpp"] if program.startswith(USUAL_START) else []
                (self.folder / "main.cpp").write_text(program.removeprefix(USUAL_START), "utf-8")
                self.output_of(*compiler, *start, "main.cpp", *libraries)
                self.output_of("./a.out")


class Commands(InFolder):
    def test_they_print_what_is_shown(self):
        self.assertTrue(transcripts())
        for each in transcripts():
            with self.subTest(page=each.page.name, line=each.line):
                fault = each.fault(*each.run(PINCER, self.folder))
                self.assertFalse(fault, "\nIf the program is right, ./dev manual rewrites the page.\n" + fault)

    def test_a_digit_matters_and_a_time_does_not(self):
        shown = 'min  [1.25, 1.26]  3.1 us\nhc4  14.8%  0.000023\n{"boxes": 12, "seconds": 2e-05}\n'
        each = Transcript(PAGES[0], "", shown, 0)
        for old, new in [("3.1 us", " 1.2 ms"), ("0.000023", "0.001000"), ("2e-05", "0.5")]:
            self.assertFalse(each.fault(0, shown.replace(old, new)), old)
        for old, new in [("1.26", "1.27"), ("[1", "[-1"), ("14.8", "14.9"), ("12", "13"), ("min", "max")]:
            self.assertTrue(each.fault(0, shown.replace(old, new)), old)
        self.assertTrue(each.fault(1, shown))

    def test_the_reference_has_every_command_and_option(self):
        known = quoted(prose(ROOT / "docs/commands.md"))
        commands = re.findall(r"^  (\w+)  ", self.output_of(PINCER, "--help").split("\n\n")[2], re.M)
        self.assertIn("range", commands)
        for command in commands:
            options = re.findall(r"^  (?:-\w,)?(--[\w-]+)", self.output_of(PINCER, command, "--help"), re.M)
            self.assertIn("--json", options)
            self.assertEqual({command, *options} - known, set())

    def test_the_reference_has_every_field_that_the_examples_give(self):
        known = quoted(prose(ROOT / "docs/commands.md"))
        inputs = "".join(path.read_text("utf-8") for path in self.folder.iterdir())
        for each in transcripts():
            answer = json.JSONDecoder().raw_decode(each.run(PINCER, self.folder, "--json")[1])[0]
            typed = set(re.findall(r"[\w']+", each.line + " " + inputs)) | set(re.findall(r'"(.*?)"', each.line))
            self.assertEqual((keys(answer) | {answer["status"]}) - known - typed, set(), each.line)


class Pages(unittest.TestCase):
    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target, anchor in links(page):
                self.assertTrue(target.exists(), f"{page.name} links to {target}")
                if anchor:
                    self.assertIn(anchor, anchors(target), f"{page.name} links to {target}")

    def test_each_page_is_in_an_index(self):
        for folder, index in [("docs", "README.md"), ("docs/proofs", "docs/guarantees.md")]:
            self.assertEqual(set((ROOT / folder).glob("*.md")) - {target for target, _ in links(ROOT / index)}, set())

    def test_the_library_lists_its_headers(self):
        listed = {word for word in quoted(prose(ROOT / "docs/library.md")) if word.endswith(".hpp")}
        self.assertEqual(listed, {path.name for path in (PREFIX / "include/pincer").iterdir()})

    def test_each_contractor_is_described(self):
        factories = set(re.findall(r"static Contractor (\w+)\(", read("include/pincer/contractor.hpp")))
        self.assertIn("hc4", factories)
        self.assertEqual(factories - quoted(prose(ROOT / "docs/search.md")), set())
