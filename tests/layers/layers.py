"""Refuse an include that goes against the table of layers in docs/architecture.md."""
import re
import sys
from pathlib import Path

CLIENTS = ("cli", "mpi", "python", "examples")


def read_layers(root):
    """The row of the table in which each folder of lib/, and each public header, stands."""
    rows = [line.split("|") for line in (root / "docs/architecture.md").read_text().splitlines()
            if re.match(r"\| `\w+/`", line)]
    layers = {}
    for rank, cells in enumerate(rows):
        layers.update({name: rank for name in re.findall(r"`(\w+)/`", cells[1])})
        layers.update({f"pincer/{name}.hpp": rank for name in re.findall(r"`(\w+)`", cells[2])})
    return layers


def includes(folder):
    for path in sorted(folder.rglob("*.[ch]pp")):
        for number, line in enumerate(path.read_text().splitlines(), 1):
            if found := re.match(r'#include (?:"|<(?=pincer/))(\w+/[^">]+)', line):
                yield path, number, found[1]


def violations(root):
    layers = read_layers(root)
    for path, number, header in includes(root / "lib"):
        own = path.relative_to(root / "lib").parts[0]
        used = header if header.startswith("pincer/") else header.split("/")[0]
        place = f"{path.relative_to(root)}:{number}"
        if used == "hwy":
            continue
        if own not in layers or used not in layers:
            yield f"{place}: {own if own not in layers else used} is not in the table of layers"
        elif layers[used] > layers[own]:
            yield f"{place}: {own}/ may not include {header}, which belongs to a later layer"
    for client in CLIENTS:
        for path, number, header in includes(root / client):
            if (root / "lib" / header).exists():
                yield f"{path.relative_to(root)}:{number}: {header} is private to lib/"


if __name__ == "__main__":
    sys.exit("\n".join(violations(Path(__file__).resolve().parents[2])) or 0)
