#!/usr/bin/python3
"""The processor time of Plan.estimate from Python over that from C++, on the same 100,000 boxes.

usage: cmake --build build/release --target pincer-python bench-plan_batch && bench/python_plan.py build/release
Python allocates its results each time; C++ reuses them.
"""

import importlib
import multiprocessing
import subprocess
import sys
import time
import timeit
from pathlib import Path

import numpy

COUNT = 100_000
ROUNDS = 5
WORKLOADS = {
    "cubic": ("(8*x - x^2 - 16)*(x - 3)", "x"),
    "goldstein": ("(1 + (x + y + 1)^2*(19 - 14*x + 3*x^2 - 14*y + 6*x*y + 3*y^2))"
                  "*(30 + (2*x - 3*y)^2*(18 - 32*x + 12*x^2 + 48*y - 36*x*y + 27*y^2))", "xy"),
    "elementary": ("exp(x*y)*sin(x + z) + log(1 + y^2)*cos(z) - sqrt(x + y)", "xyz"),
}


def boxes_for(variables: str) -> numpy.ndarray:
    lower = numpy.random.default_rng(1).uniform(0.5, 2, (COUNT, len(variables)))
    return numpy.stack([lower, lower + 0.02], axis=-1)


def time_python(build: Path, formula: str, variables: str) -> float:
    sys.path.insert(0, str(build / "python"))
    plan, boxes = importlib.import_module("pincer").Plan(formula, list(variables)), boxes_for(variables)
    return 1e9 / COUNT * min(timeit.repeat(lambda: plan.estimate(boxes), timer=time.process_time, repeat=40, number=1))


def time_cpp(build: Path, formula: str, variables: str) -> float:
    command = [str(build / "bench/bench-plan_batch"), formula, *variables]
    return float(subprocess.check_output(command, input=boxes_for(variables).tobytes()))


def main(build: Path) -> None:
    print("| Formula | C++, ns a box | Python, ns a box | Ratio |\n|---|---|---|---|")
    # Where the arrays land in memory matters, so on both sides each round is a new process.
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        for name, workload in WORKLOADS.items():
            rounds = [(time_cpp(build, *workload), pool.apply(time_python, (build, *workload))) for _ in range(ROUNDS)]
            cpp, python = min(times[0] for times in rounds), min(times[1] for times in rounds)
            print(f"| {name} | {cpp:.1f} | {python:.1f} | {python / cpp:.2f} |")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
