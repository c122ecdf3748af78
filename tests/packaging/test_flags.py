"""The flags of an enclosing project or of a caller do not reach the library's arithmetic."""

import json
import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
LIBRARY = Path(os.environ["PINCER_BUILD"]) / "libpincer.a"
CXX = os.environ["CXX"]


def output(*command, **options):
    return subprocess.check_output(command, text=True, **options)


class Flags(unittest.TestCase):
    def test_an_enclosing_project_cannot_impose_fast_math(self):
        with tempfile.TemporaryDirectory() as folder:
            output(os.environ["CMAKE"], "-S", HERE / "fast_math", "-B", folder, f"-DFOLDER={ROOT}", "-GNinja",
                   "-DCMAKE_BUILD_TYPE=Debug", "-DCMAKE_UNITY_BUILD=OFF", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON")
            # Only the files that the program tries are compiled anew. The script `routes` builds them all.
            wanted = ("fast_math/main.cpp", "interval/arithmetic.cpp", "interval/sets.cpp", "rounding/environment.cpp")
            steps = json.loads((Path(folder) / "compile_commands.json").read_text())
            commands = [shlex.split(step["command"]) for step in steps if step["file"].endswith(wanted)]
            objects = [command[command.index("-o") + 1] for command in commands]
            self.assertEqual(len(objects), len(wanted))
            output("ninja", *objects, cwd=folder)
            output(CXX, "-ffast-math", *objects, LIBRARY, "-Wl,--allow-multiple-definition",
                   *os.environ["PINCER_LINK"].split(":"), "-o", "consumer", cwd=folder)
            self.assertEqual(output(Path(folder) / "consumer"), "[1, 1.0000000000000003]\nrefused\n")

    def test_another_build_system_is_stopped(self):
        for flags in ("-O2 -ffast-math", "-O2 -ffinite-math-only", "-O0"):
            done = subprocess.run([CXX, "-std=c++20", "-E", f"-I{ROOT}/lib", *flags.split(),
                                   ROOT / "lib/rounding/environment.cpp"], capture_output=True, text=True)
            self.assertRegex(done.stderr, "error.*pincer")

    def test_the_library_shares_no_arithmetic_with_a_caller(self):
        """The linker may take any weak function from a caller. Those may put doubles in order, and do no more."""
        weak = set(re.findall(r" W (\S+)$", output("nm", LIBRARY), re.M))
        functions = re.findall(r"^\w+ <(\S+)>:\n((?:.+\n)*)", output("objdump", "-d", LIBRARY), re.M)
        arithmetic = r"\t(v?(add|sub|mul|div|sqrt|min|max|ucomi|fn?m(add|sub)\d+)[sp]d|f(add|sub|n?mul|div|n?madd))\s"
        computing = [name for name, code in functions if name in weak and re.search(arithmetic, code)]
        self.assertTrue(computing)
        # No caller can name what lies under lib/.
        shared = [name for name in output("c++filt", input="\n".join(computing)).splitlines()
                  if "pincer::detail" not in name]
        self.assertEqual(shared, [])
        self.assertEqual([name for name in weak if re.match(r"_ZSt\d+(isfinite|isnan|isinf|signbit)", name)], [])
