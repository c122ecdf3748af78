"""The base of the command-line tests. By hand: cd tests/cli && python3 -m unittest test_NAME"""
import json
import os
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

PINCER = os.environ.get("PINCER", str(Path(__file__).resolve().parents[2] / "build/release/pincer"))


class CommandCase(unittest.TestCase):
    def pincer(self, *arguments, stdin=""):
        return subprocess.run([PINCER, *arguments], input=stdin, capture_output=True, encoding="utf-8", timeout=120)

    def text(self, *arguments, exit_status=0, stdin=""):
        """Standard output of a run that ends with this exit status."""
        done = self.pincer(*arguments, stdin=stdin)
        self.assertEqual(done.returncode, exit_status, done.stdout + done.stderr)
        return done.stdout

    def json(self, *arguments, exit_status=0, stdin=""):
        return json.loads(self.text(*arguments, "--json", exit_status=exit_status, stdin=stdin))

    def refusal(self, *arguments, stdin=""):
        """Standard error of a run on bad input."""
        done = self.pincer(*arguments, stdin=stdin)
        self.assertEqual((done.returncode, done.stdout), (2, ""), done.stderr)
        return done.stderr

    def folder(self):
        """An empty folder that lasts as long as the test."""
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return Path(folder.name)

    def assert_encloses(self, interval, value):
        """`value` is exact: a number, or a string such as "0.1" or "1/3"."""
        self.assertIsNotNone(interval)
        self.assertTrue(float(interval[0]) <= Fraction(value) <= float(interval[1]), f"{interval} misses {value}")
