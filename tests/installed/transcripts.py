"""The command lines of the manual, and the output that it shows for them.

Run as a program, this names the transcripts that are stale. With --rewrite it replaces them, and the pictures in docs/
that the commands draw.
"""
import argparse
import difflib
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^```console\n(.*?)^```", re.M | re.S)
COMMAND = re.compile(r"^\$ pincer ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)

# A time is a number with a unit, the last column of --stats, or the last member of a JSON answer.
TIME = re.compile(r'[\d.]+ (?:ns|us|ms|s)$|(?<=%) +\d+\.\d{6}$|(?<="seconds": )[\d.e+-]+', re.M)


def comparable(output):
    """Everything but the times, which vary from run to run, and the padding of columns, which follows them.

    Bounds are compared to the last printed digit, and counts of boxes exactly. The AVX2 and the AVX-512 kernels give
    the same digits, and a search that ends before its time limit decides by counts, whatever its number of threads.
    """
    return [line.split() for line in TIME.sub(" TIME", output).splitlines()]


@dataclass
class Transcript:
    page: Path
    line: str  # What follows "$ pincer".
    shown: str  # It is empty where the page gives the command alone.
    start: int  # The place of `shown` in the page.

    def run(self, program, folder, *options):
        """The exit status, and all that was printed."""
        words = shlex.split(self.line.replace("\\\n", ""))
        done = subprocess.run([program, *words, *options], cwd=folder, capture_output=True, encoding="utf-8")
        return done.returncode, done.stdout + done.stderr

    def fault(self, status, output):
        """What is wrong, if anything. A command that does not finish with status 0 must be shown with its output."""
        if status not in ((0, 2, 3, 4) if self.shown else (0,)):
            return f"the exit status is {status}\n{output}"
        if self.shown and comparable(self.shown) != comparable(output):
            lines = self.shown.splitlines(True), output.splitlines(True)
            return "".join(difflib.unified_diff(*lines, "shown", "printed"))
        return ""


def transcripts():
    found = []
    for page in PAGES:
        text = page.read_text("utf-8")
        for block in BLOCK.finditer(text):
            assert block[1].startswith("$ pincer "), f"{page.name} has a console block of another program"
            found += [Transcript(page, match[1], match[2], match.start(2))
                      for match in COMMAND.finditer(text, *block.span(1))]
    return found


def copy_inputs(folder):
    shutil.copytree(ROOT / "examples/filter", folder, dirs_exist_ok=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the pincer to run")
    parser.add_argument("--rewrite", action="store_true", help="replace what is stale")
    arguments = parser.parse_args()
    faults = 0
    with tempfile.TemporaryDirectory() as folder:
        copy_inputs(folder)
        for each in reversed(transcripts()):  # A change then moves no transcript that is still to come.
            status, output = each.run(arguments.program.resolve(), folder)
            if not (fault := each.fault(status, output)):
                continue
            print(f"{each.page.relative_to(ROOT)}: pincer {each.line}\n{fault}")
            if arguments.rewrite and each.shown and status in (0, 3, 4):  # A new refusal or a crash is for you to see.
                text = each.page.read_text("utf-8")
                each.page.write_text(text[:each.start] + output + text[each.start + len(each.shown):], "utf-8")
            else:
                faults += 1
        for picture in Path(folder).glob("*.svg"):
            if arguments.rewrite and (ROOT / "docs" / picture.name).exists():
                shutil.copy(picture, ROOT / "docs")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
