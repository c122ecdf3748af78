"""What all commands share: options, input, exit status and interruption."""
import json
import os
import pty
import re
import signal
import subprocess

from command_case import PINCER, CommandCase

SQUARE = ["range", "x^2", "x in [1, 2]"]
# It is zero everywhere, which no search can prove to a tolerance of zero.
ENDLESS = ["range", "sin(x*y + z)^2 + cos(x*y + z)^2 - 1", "x in [0, 9]", "y in [0, 9]", "z in [0, 9]", "--abs", "0",
           "--threads", "1"]


class Help(CommandCase):
    def test_version(self):
        self.assertRegex(self.text("--version"), r"^pincer \d+\.\d+\.\d+\n$")

    def test_every_command_has_help_with_examples(self):
        listed = self.text("--help").split("Commands:\n")[1].split("\n\n")[0]
        names = re.findall(r"^  (\S+)", listed, re.MULTILINE)
        self.assertIn("range", names)
        for name in names:
            self.assertIn(f"Examples:\n  pincer {name} ", self.text(name, "--help"))
        self.assertEqual(self.text("help", "range"), self.text("range", "-h"))

    def test_missing_or_unknown_command(self):
        self.assertIn("Usage", self.refusal())
        self.assertIn("range", self.refusal("rnage", "x"))


class Options(CommandCase):
    def test_a_statement_may_begin_with_a_minus(self):
        for words in ["-x^2"], ["-f*x^2", "f in [1, 1]"], ["--x*(-x)"]:
            self.assert_encloses(self.json("range", *words, "-1 <= x <= 2")["min"], -4)
        self.assert_encloses(json.loads(self.text("range", "--json", "--", "-h", "h in [1, 2]"))["min"], -2)

    def test_options_come_anywhere_and_the_last_wins(self):
        got = self.json("range", "--rel=0.5", "x^2", "--max-boxes", "1e6", "x in [1, 2]", "--rel", "1e-9")
        self.assertEqual(got["status"], "converged")
        self.assertGreaterEqual(got["seconds"], 0)

    def test_bad_options_are_named(self):
        for option, value in [("--rel", "-1"), ("--abs", "nan"), ("--eq-tol", "inf"), ("--timeout", "1 min"),
                              ("--max-boxes", "1.5"), ("--threads", "-2"), ("--param", "c"), ("--name", "a")]:
            self.assertIn(option, self.refusal(*SQUARE, option, value))
        self.assertIn("comma", self.refusal(*SQUARE, "--rel", "0,1"))
        self.assertIn("--rel needs a value", self.refusal(*SQUARE, "--rel", "--json"))
        self.assertIn("--jsno", self.refusal(*SQUARE, "--jsno"))
        self.assertIn("is empty", self.refusal(*SQUARE, "-f", "-"))

    def test_parameters_repeat(self):
        got = self.json("range", "a + b", "--param", "a = 1", "--param", "b in [2, 2]")
        self.assertEqual(got["outer"], [3, 3])


class InputAndOutput(CommandCase):
    def test_file_and_standard_input_agree(self):
        content = "Variables\r\n x[2] in [1, 2];\r\nMinimize x(1)*x(2)"
        path = self.folder() / "no extension"
        path.write_text(content, encoding="utf-16")
        for got in self.json("range", "-f", str(path)), self.json("range", "-f", "-", stdin=content):
            self.assert_encloses(got["max"], 4)
            self.assertEqual(list(got["witnesses"]["max"]), ["x(1)", "x(2)"])

    def test_a_syntax_error_has_a_caret(self):
        self.assertTrue(self.refusal("range", "x + * 2", "x in [0, 1]").endswith("\n  x + * 2\n      ^\n"))

    def test_json_keeps_names_and_doubles(self):
        got = self.json("range", "-f", "-", stdin="(FPCore (θ\\n) :pre (<= 0x1.0000000000001p-3 θ\\n 1) θ\\n)")
        self.assertEqual(got["witnesses"]["min"], {"θ\\n": [0.125 + 2**-55] * 2})
        self.assertEqual(self.json("range", "2^60")["outer"], [2**60] * 2)
        self.assertEqual(self.json("range", "1/x", "x in [0, 1]", "--max-boxes", "9", exit_status=3)["outer"][1], "inf")

    def test_output_that_cannot_be_written_is_a_failure(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([PINCER, *SQUARE], stdout=full, stderr=subprocess.PIPE, text=True)
        self.assertEqual(done.returncode, 1)
        self.assertIn("standard output", done.stderr)

    def test_bad_input_leaves_plot_files_as_they_were(self):
        folder = self.folder()
        (folder / "old.svg").write_text("old")
        for name in "old.svg", "new.svg":
            self.refusal("range", "x +", "--plot", str(folder / name))
        self.assertEqual({path.name: path.read_text() for path in folder.iterdir()}, {"old.svg": "old"})
        self.assertIn("plot", self.refusal(*ENDLESS, "--plot", str(folder / "absent" / "new.svg")))


class LongSearch(CommandCase):
    def test_no_progress_line_without_a_terminal(self):
        done = self.pincer(*ENDLESS, "--timeout", "0.7")
        self.assertEqual((done.returncode, done.stderr), (3, ""))

    def test_progress_line_then_ctrl_c(self):
        self.check_stop_by(signal.SIGINT)

    def test_progress_line_then_sigterm(self):
        self.check_stop_by(signal.SIGTERM)

    def check_stop_by(self, number):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        with subprocess.Popen([PINCER, *ENDLESS, "--json"], stdout=subprocess.PIPE, stderr=terminal,
                              env={**os.environ, "TERM": "xterm"}) as process:
            os.close(terminal)
            shown = b""
            while b"boxes" not in shown:
                shown += os.read(screen, 1000)
            process.send_signal(number)
            got = json.loads(process.stdout.read())
        self.assertEqual((process.returncode, got["status"]), (3, "limit"))
        self.assertLess(got["seconds"], 60)
        self.assert_encloses(got["outer"], 0)
