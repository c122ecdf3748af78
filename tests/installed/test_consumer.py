"""A project outside the tree, built against the installed package."""
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

WITHOUT = "-DCMAKE_DISABLE_FIND_PACKAGE_"


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, f"{command} gave {done.returncode}\n{done.stdout}{done.stderr}"
    return done.stdout


class Consumer(unittest.TestCase):
    def lines_with(self, flags, *options):
        with tempfile.TemporaryDirectory() as folder:
            source = shutil.copytree(Path(__file__).parent / "consumer", Path(folder) / "source")
            run("cmake", "-S", source, "-B", folder, "-DCMAKE_PREFIX_PATH=" + os.environ["PINCER_PREFIX"],
                "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror " + flags, *options)
            run("cmake", "--build", folder)
            return run(Path(folder) / "consumer").splitlines()

    def test_bounds_are_the_same_under_any_flags_and_rounding_mode(self):
        lines = self.lines_with("-O0", WITHOUT + "Eigen3=ON") + self.lines_with("-O3 -ffast-math")
        self.assertEqual(lines, [lines[0]] * 8)
        third, subnormal, decimal = lines[0].split()[:3]
        self.assertEqual((third, subnormal, decimal), ("3fd5555555555555:3fd5555555555556", "c:c", "7e8:7e9"))

    def test_a_quiet_search_tells_what_is_there(self):
        project = """cmake_minimum_required(VERSION 3.25)
                     project(search CXX)
                     find_package(pincer QUIET)
                     if(TARGET pincer::pincer)
                       get_target_property(libraries pincer::pincer INTERFACE_LINK_LIBRARIES)
                     endif()
                     message(STATUS "found ${pincer_FOUND}: ${libraries}.")"""
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "CMakeLists.txt").write_text(project)
            configure = ["cmake", "-S", folder, "-B", folder, "-DCMAKE_PREFIX_PATH=" + os.environ["PINCER_PREFIX"]]
            no_headers = ["-DCMAKE_FIND_ROOT_PATH=" + folder, "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY"]
            self.assertIn("found 0: .", run(*configure, *no_headers))
            self.assertRegex(run(*configure, "-UCMAKE_FIND_ROOT_PATH*"), "found 1: .*Eigen3::Eigen")
            self.assertIn("found 0: .", run(*configure, WITHOUT + "TBB=ON"))
