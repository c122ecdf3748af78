#!/usr/bin/env python3
"""Tabulate how much wider than the true range each one-pass method is, over a suite of boxes.

A suite is a .jsonl file. Each line has the `args` of a compare command, the true `min` and `max`, and perhaps `peers`,
the widths that other libraries gave. Further options, such as --product crude, are passed on. The table is Markdown.
"""
import argparse
import json
import statistics
import subprocess
from collections import defaultdict
from pathlib import Path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path)
    parser.add_argument("suite", type=Path)
    options, passed_on = parser.parse_known_args()
    ratios: dict[str, list[float]] = defaultdict(list)
    inners: dict[str, int] = defaultdict(int)
    for case in map(json.loads, options.suite.read_text().splitlines()):
        command = [options.program.resolve(), *case["args"], *passed_on, "--json", "--threads", "1", "--max-boxes", "1"]
        methods = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["methods"]
        true_width = case["max"] - case["min"]
        for name, method in methods.items():
            ratios[name].append((float(method["outer"][1]) - float(method["outer"][0])) / true_width)
            inners[name] += method["inner"] is not None
        for name, width in case.get("peers", {}).items():
            ratios[f"{name} (recorded)"].append(float(width) / true_width)
    print("| Width / true width | Geometric mean | Median | Worst | Inner bounds |\n|---|--:|--:|--:|--:|")
    for name, values in ratios.items():
        inner = f"{inners[name]} of {len(values)}" if name in inners else ""
        mean, median = statistics.geometric_mean(values), statistics.median(values)
        print(f"| {name} | {mean:.3f} | {median:.3f} | {max(values):.3g} | {inner} |")


if __name__ == "__main__":
    main()
