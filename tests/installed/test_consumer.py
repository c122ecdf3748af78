"""A project outside the tree, built against the installed package."""
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, f"{command} gave {done.returncode}\n{done.stdout}{done.stderr}"
    return done.stdout


class Consumer(unittest.TestCase):
    def lines_with(self, flags):
        with tempfile.TemporaryDirectory() as folder:
            source = shutil.copytree(Path(__file__).parent / "consumer", Path(folder) / "source")
            run("cmake", "-S", source, "-B", folder, "-DCMAKE_PREFIX_PATH=" + os.environ["PINCER_PREFIX"],
                "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror " + flags)
            run("cmake", "--build", folder)
            return run(Path(folder) / "consumer").splitlines()

    def test_bounds_are_the_same_under_any_flags_and_rounding_mode(self):
        lines = self.lines_with("-O0") + self.lines_with("-O3 -ffast-math")
        self.assertEqual(lines, [lines[0]] * 8)
        third, subnormal, decimal = lines[0].split()[:3]
        self.assertEqual((third, subnormal, decimal), ("3fd5555555555555:3fd5555555555556", "c:c", "7e8:7e9"))
