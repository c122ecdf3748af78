"""The manual page, completion, and pincer within another project."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
BUILD = Path(os.environ["PINCER_BUILD"])


def output(*command):
    return subprocess.check_output(command, text=True, cwd=ROOT)


def helps():
    commands = re.findall(r"^  (\w+) ", output(BUILD / "pincer", "--help").split("Commands:")[1].split("\n\n")[0], re.M)
    assert "range" in commands
    return {command: output(BUILD / "pincer", command, "--help") for command in commands}


def options_in(text):
    return set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", text, re.M))


def completions(*words):
    script = """source cli/completion.bash; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _pincer "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}";"""
    return set(output("bash", "-c", script, "bash", BUILD / "pincer", *words).split())


class Packaging(unittest.TestCase):
    def test_the_manual_page_has_all_of_the_help(self):
        page = (BUILD / "pincer.1").read_text()
        for escape, text in {r"\-": "-", r"\(aq": "'", r"\(ha": "^", r"\(ga": "`", r"\fB": "", r"\fR": ""}.items():
            page = page.replace(escape, text)
        shared, *parts = page.split("\n.SS ")
        sections = dict(part.split("\n", 1) for part in parts)
        self.assertEqual(sections.keys(), helps().keys())
        for command, text in helps().items():
            described = " ".join((shared + sections[command]).split())
            for line in text.replace(",--", ", --").splitlines():
                if not re.fullmatch(r"Usage: .*|(Options|Statements|Examples).*:", line):
                    self.assertIn(" ".join(line.split()), described)

    def test_completion(self):
        self.assertEqual(completions(""), {*helps(), "--help", "--version"})
        self.assertEqual(completions("m"), {"minimize", "maximize"})
        for command, text in helps().items():
            self.assertEqual(completions(command, "x", "--"), options_in(text))
        for option in ("-f", "--file", "--plot", "--csv"):
            self.assertEqual(completions("range", option, "LIC"), {"LICENSE"})
        self.assertEqual(completions("range", "--rel", "LIC"), set())

    def test_an_enclosing_project_configures_with_the_library_alone(self):
        with tempfile.TemporaryDirectory() as folder:
            output(os.environ["CMAKE"], "-S", HERE / "consumer", "-B", folder, f"-DFOLDER={ROOT}")
            self.assertEqual({path.parent.name for path in Path(folder).glob("pincer/*/cmake_install.cmake")}, {"lib"})
            self.assertEqual(list(Path(folder).glob("CPack*")), [])

    def test_pkg_config_with_absolute_directories(self):
        cases = {("/opt/p/lib64", "/opt/q/include"): ("/opt/p/lib64", "/opt/q/include"),
                 ("/opt/lib", "include"): ("/opt/lib", "/opt/p/include")}
        with tempfile.TemporaryDirectory() as folder:
            for (libdir, includedir), (libraries, headers) in cases.items():
                output(os.environ["CMAKE"], "-S", HERE / "consumer", "-B", folder, f"-DFOLDER={ROOT}",
                       "-DCMAKE_INSTALL_PREFIX=/opt/p", f"-DCMAKE_INSTALL_LIBDIR={libdir}",
                       f"-DCMAKE_INSTALL_INCLUDEDIR={includedir}")
                flags = output("pkg-config", "--cflags", "--libs", Path(folder) / "pincer/pincer.pc").split()
                self.assertLessEqual({f"-L{libraries}", f"-I{headers}"}, set(flags))
