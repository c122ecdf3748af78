"""check.py BUILD: what was written against the last release still works with today's library.

It takes that commit's examples, manual and tests of the command line and of Python, and runs them unchanged.
"""
import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

RELEASE = "8020c7e"
HERE = Path(__file__).resolve().parent


def blocks(old, language):
    return [block for page in [old / "README.md", *sorted((old / "docs").rglob("*.md"))]
            for block in re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)]


def run(*command, **options):
    return subprocess.run(command, capture_output=True, encoding="utf-8", **options)


def failing_programs(old, prefix):
    environment = {**os.environ, "PKG_CONFIG_PATH": str(next(prefix.rglob("pincer.pc")).parent)}
    flags = run("pkg-config", "--cflags", "--libs", "pincer", "eigen3", env=environment, check=True).stdout.split()
    for program in [*(path.read_text("utf-8") for path in sorted(old.glob("examples/*.cpp"))), *blocks(old, "cpp")]:
        done = run("c++", "-std=c++20", "-xc++", "-", *flags, input=program, cwd=old)
        done = done if done.returncode != 0 else run("./a.out", cwd=old)
        if done.returncode != 0:
            yield program + done.stderr


def failing_commands(old, prefix):
    """A command must finish if it did, and each row of its answer must still be there."""
    for block in blocks(old, "console"):
        for line, shown in re.findall(r"^\$ pincer (.*)\n((?:(?!\$ ).*\n)*)", block.replace("\\\n", ""), re.M):
            done = run(prefix / "bin/pincer", *shlex.split(line), cwd=old)
            was_short = re.search(r"^(pincer:|limit|stalled|unproved)", shown, re.M)
            names = re.findall(r'^[a-z]+(?=  )|"\w+":', "" if was_short else shown, re.M)
            if done.returncode not in ((0, 2, 3) if was_short else (0,)) or any(x not in done.stdout for x in names):
                yield f"pincer {line}\n{done.stdout}{done.stderr}"


def failing_tests(old, prefix, build):
    """Those in changed.txt expect what a release does not promise. They must fail, so that the list stays true."""
    lines = (HERE / "changed.txt").read_text().splitlines()
    changed = {line for line in lines if line and not line.startswith("#")}
    environment = {**os.environ, "PINCER": str(prefix / "bin/pincer"), "PYTHONPATH": str(build / "python")}
    done = run(sys.executable, "-B", "-m", "pytest", "-q", "-rfE", "--tb=short", "-p", "no:cacheprovider", "cli",
               "python", cwd=old / "tests", env=environment)
    if not re.search(r"\d+ passed", done.stdout):
        yield done.stdout + done.stderr
    failed = set(re.findall(r"^(?:FAILED|ERROR) (\S+?::[\w:]+)", done.stdout, re.M))
    if failed - changed:
        yield done.stdout
    yield from (f"{name} fails" for name in sorted(failed - changed))
    yield from (f"{name} passes, but is in changed.txt" for name in sorted(changed - failed))


def main(build):
    with tempfile.TemporaryDirectory() as folder:
        old, prefix = Path(folder) / "old", Path(folder) / "prefix"
        old.mkdir()
        archive = subprocess.run(["git", "archive", RELEASE], cwd=HERE.parents[1], capture_output=True, check=True)
        subprocess.run(["tar", "-x", "-C", old], input=archive.stdout, check=True)
        run("cmake", "--install", build, "--prefix", prefix, check=True)
        failures = [*failing_commands(old, prefix), *failing_tests(old, prefix, build), *failing_programs(old, prefix)]
    print("\n".join(failures) or f"All that was written against {RELEASE} works.")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve()))
