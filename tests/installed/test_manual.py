"""Every program and command line in the manual, run against the installed package. tests/python runs the Python."""
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PREFIX = Path(os.environ["PINCER_PREFIX"])
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(language):
    found = [(page.name, block) for page in PAGES
             for block in re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)]
    assert found
    return found


def words(text):
    """The last digits of a bound, and all times, may differ between machines."""
    return re.findall(r"\b[A-Za-z][A-Za-z-]{2,}", text)


class Manual(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_here(self, *command, **options):
        return subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", **options)

    def test_programs_build_with_pkg_config_and_run(self):
        environment = {**os.environ, "PKG_CONFIG_PATH": str(next(PREFIX.rglob("pincer.pc")).parent)}
        flags = self.run_here("pkg-config", "--cflags", "--libs", "pincer", env=environment, check=True).stdout.split()
        for page, program in blocks("cpp"):
            with self.subTest(page):
                done = self.run_here(os.environ["CXX"], "-std=c++20", "-xc++", "-", *flags, input=program)
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertEqual(self.run_here("./a.out").returncode, 0)

    def test_commands_print_what_is_shown(self):
        shutil.copytree(ROOT / "examples/filter", self.folder, dirs_exist_ok=True)
        for page, block in blocks("console"):
            for line, shown in re.findall(r"^\$ pincer (.*)\n((?:(?!\$ ).*\n)*)", block.replace("\\\n", ""), re.M):
                with self.subTest(page=page, line=line):
                    done = self.run_here(PREFIX / "bin/pincer", *shlex.split(line))
                    self.assertIn(done.returncode, (0, 2, 3) if shown else (0, 3), done.stderr)
                    if shown:
                        self.assertEqual(words(done.stdout + done.stderr), words(shown))

    def test_links_lead_somewhere(self):
        for page in PAGES:
            prose = re.sub(r"```.*?```|`.*?`", "", page.read_text("utf-8"), flags=re.S)
            for target in re.findall(r"\]\(([\w./-]+\.\w+)[#)]", prose):
                self.assertTrue((page.parent / target).exists(), f"{page.name} links to {target}")
