#!/usr/bin/env python3
"""Tabulate the boxes and seconds that pincer takes on a suite of problems, beside those recorded for IBEX.

A suite is a .jsonl file. Each line has an `id`, the `args` of the command line, and perhaps `peers` with `ibex_boxes`
and `ibex_seconds`. The table is Markdown. It times the answers; it does not check them.
"""
import argparse
import json
import resource
import subprocess
from pathlib import Path
from typing import Any, NamedTuple

FINISHED = {"converged", "complete", "proved", "empty", "infeasible"}


class Run(NamedTuple):
    name: str
    status: str
    boxes: int
    seconds: float
    ibex_boxes: int
    ibex_seconds: float


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(case: dict[str, Any], options: argparse.Namespace) -> Run:
    command = [str(options.program.resolve()), *case["args"], "--json", "--threads", "1"]
    if "--timeout" not in command:
        command += ["--timeout", str(options.timeout)]
    before = processor_seconds()
    done = subprocess.run(command, cwd=options.data, input=case.get("stdin", ""), capture_output=True, text=True)
    seconds = processor_seconds() - before
    answer = json.loads(done.stdout) if done.returncode in (0, 3) else {"status": f"exit {done.returncode}"}
    peers = case.get("peers", {})
    return Run(case["id"], answer.get("status", "done"), answer.get("boxes", 0), seconds,
               peers.get("ibex_boxes", 0), peers.get("ibex_seconds", 0))


def row(result: Run) -> str:
    return (f"| {result.name:28} | {result.status:14} | {result.boxes:9,} | {result.seconds:7.3f} "
            f"| {result.ibex_boxes:10,} | {result.ibex_seconds:12.3f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path)
    parser.add_argument("suite", type=Path)
    parser.add_argument("--data", type=Path, help="where problem files are; by default data/ beside the suite's folder")
    parser.add_argument("--only", default="", help="cases whose id contains this")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each case")
    parser.add_argument("--slowest", type=int, help="list only this many; the total is still of all")
    options = parser.parse_args()
    options.data = options.data or options.suite.resolve().parents[1] / "data"
    cases = [case for case in map(json.loads, options.suite.read_text().splitlines()) if options.only in case["id"]]
    runs = [run(case, options) for case in cases]
    listed = runs if options.slowest is None else sorted(runs, key=lambda result: -result.seconds)[:options.slowest]
    finished = sum(result.status in FINISHED for result in runs)
    total = Run("**all**", f"{finished} of {len(runs)}", sum(r.boxes for r in runs), sum(r.seconds for r in runs),
                sum(r.ibex_boxes for r in runs), sum(r.ibex_seconds for r in runs))
    print("| Problem | Status | Boxes | Processor seconds | IBEX boxes | IBEX seconds |\n|---|---|--:|--:|--:|--:|")
    print("\n".join(map(row, [*listed, total])))


if __name__ == "__main__":
    main()
