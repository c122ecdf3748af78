#!/usr/bin/env python3
"""Time long searches on one thread, on several threads and on several ranks, and count the messages of the ranks.

The ratios are of the searches' own wall times, so the machine must be otherwise idle. The column "Cores" shows how many
each run really had. The table is Markdown.
"""
import argparse
import json
import os
import resource
import subprocess
import time
from pathlib import Path
from typing import Any, NamedTuple

# This machine's shared memory and loopback only.
MPIRUN = ["mpirun", "--oversubscribe", "--allow-run-as-root", "--bind-to", "none", "--mca", "plm", "isolated",
          "--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"]


def pairs(size: int, reach: float) -> list[str]:
    """The least of very many local minima, of a function that does not fall into parts."""
    terms = [f"sin(x{j}*x{k} + {j + 2 * k})" for k in range(size) for j in range(k)]
    return ["minimize", " + ".join(terms), *(f"x{k} in [-{reach}, {reach}]" for k in range(size))]


def waves(size: int, reach: float) -> list[str]:
    """All roots of a trigonometric system."""
    equations = [" + ".join(f"sin(x{j}*x{(j + k + 1) % size} + {j + k * k})" for j in range(size)) + f" = {size / 2}"
                 for k in range(size)]
    return ["solve", *equations, *(f"x{k} in [-{reach}, {reach}]" for k in range(size))]


PROBLEMS = {"minimize": pairs(8, 2.9), "solve": waves(6, 4)}


class Run(NamedTuple):
    answer: dict[str, Any]
    cores: float
    traffic: list[dict[str, float]]


def run(command: list[str]) -> Run:
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
    done = subprocess.run([*command, "--json", "--timeout", "inf"], capture_output=True, text=True, check=True,
                          stdin=subprocess.DEVNULL, env={**os.environ, "PINCER_MPI_TRAFFIC": "1"})
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cores = (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime) / (time.monotonic() - start)
    return Run(json.loads(done.stdout), cores, [json.loads(line) for line in done.stderr.splitlines()])


def row(problem: str, way: str, result: Run, base: Run) -> str:
    seconds = result.answer["seconds"]
    messages = " | | | "
    if ranks := result.traffic:
        exchanges = ranks[0]["exchanges"]
        mean = sum(rank["bytes"] for rank in ranks) / (exchanges * len(ranks) * (len(ranks) - 1))
        waiting = sum(rank["seconds"] for rank in ranks) / (seconds * len(ranks))
        messages = f"{exchanges:,} | {mean:,.0f} | {max(rank['largest'] for rank in ranks):,} | {waiting:.1%}"
    return (f"| {problem} | {way} | {result.answer['boxes']:,} | {seconds:.1f} | {result.cores:.2f} "
            f"| {base.answer['seconds'] / seconds:.2f} | {messages} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("build", type=Path, help="the folder that holds pincer and pincer-mpi")
    parser.add_argument("--count", type=int, default=2, help="of threads, and of ranks; at least 2")
    parser.add_argument("--only", choices=list(PROBLEMS))
    options = parser.parse_args()
    pincer, count = str(options.build.resolve() / "pincer"), str(options.count)
    print("| Problem | Run on | Boxes | Seconds | Cores | Speed-up | Exchanges | Mean bytes | Most bytes | Waiting |")
    print("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|")
    for name in [options.only] if options.only else PROBLEMS:
        base = run([pincer, *PROBLEMS[name], "--threads", "1"])
        print(row(name, "1 thread", base, base), flush=True)
        threads = run([pincer, *PROBLEMS[name], "--threads", count])
        if {**threads.answer, "seconds": 0} != {**base.answer, "seconds": 0}:
            raise SystemExit("the answer depends on the number of threads")
        print(row(name, f"{count} threads", threads, base), flush=True)
        ranks = run([*MPIRUN, "-n", count, pincer + "-mpi", *PROBLEMS[name], "--threads", "1"])
        print(row(name, f"{count} ranks", ranks, base), flush=True)


if __name__ == "__main__":
    main()
