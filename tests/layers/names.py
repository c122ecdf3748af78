"""Refuse two types, inline functions or inline variables of one name in one namespace.

No compiler sees both if they stand in different folders, and the linker silently takes the code of one for the other.
"""
import re
import sys
from pathlib import Path

TYPE = re.compile(r"(?:struct|class|union|enum(?: class)?) (?:alignas\(\w+\) |\[\[.*?\]\] )?(\w+)(?: final)? [:{]")
VARIABLE = re.compile(r"inline (?:constexpr|const|thread_local) [^(=]*?(\w+)(?: =|\{)")
FUNCTION = re.compile(r"(?:\[\[.*?\]\] )?(?:inline|constexpr) [^(=]*?(\w+)\((.*?)\)[^;]*\{")


def definitions(path):
    """The line and qualified name of each that starts a line, outside unnamed namespaces."""
    namespaces, lines = [], path.read_text().splitlines()
    for number, line in enumerate(lines, 1):
        if opened := re.fullmatch(r"(?:inline )?namespace ?([\w:]*) \{", line):
            namespaces.append(opened[1])
        # clang-format leaves no comment at the end of a namespace of one line.
        elif line.startswith("}  // namespace") or (line == "}" and lines[number - 3].startswith("namespace ")):
            namespaces.pop()
        elif all(namespaces) and (found := TYPE.match(line) or VARIABLE.match(line) or FUNCTION.match(line)):
            # Functions may share a name if the types of their arguments differ.
            arguments = "(" + re.sub(r" \w+(?= =|,|$)", "", found[2]) + ")" if found.re is FUNCTION else ""
            yield number, "::".join([*namespaces, found[1]]) + arguments


def clashes(root):
    places = {}
    for folder in "include", "lib", "cli":
        for path in sorted((root / folder).rglob("*.[ch]pp")):
            for number, name in definitions(path):
                first = places.setdefault(name, path)
                if first != path:
                    yield f"{path.relative_to(root)}:{number}: {name} is also defined in {first.relative_to(root)}"


if __name__ == "__main__":
    sys.exit("\n".join(clashes(Path(__file__).resolve().parents[2])) or 0)
