"""The manual, the docstrings and the stubs say what the package does."""

import ast
import doctest
import re
from pathlib import Path

import pytest

import pincer
from pincer import _core

ROOT = Path(__file__).parents[2]
BLOCKS = [pytest.param(block, id=f"{page.name}-{number}")
          for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/**/*.md"))]
          for number, block in enumerate(re.findall(r"^```python\n(.*?)^```", page.read_text(), re.M | re.S), 1)]


@pytest.mark.parametrize("block", BLOCKS)
def test_each_block_of_the_manual_runs_alone(block, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(block, {"__name__": "__main__"})


def test_the_examples_in_docstrings():
    failed, attempted = doctest.testmod(pincer)
    assert failed == 0 < attempted


def test_every_public_name_is_documented():
    quoted = (ROOT / "docs/python.md").read_text().replace("```", "`").split("`")[1::2]
    manual = set(re.findall(r"\w+", " ".join(quoted)))
    assert {name for name in vars(pincer) if not name.startswith("_")} == set(pincer.__all__) <= manual
    for name in pincer.__all__:
        item = getattr(pincer, name)
        members = [member for key, member in vars(item).items() if key[0] != "_"] if isinstance(item, type) else []
        assert all(part.__doc__ for part in [item, *members]), name


def check_stubs(body, owner):
    stubs = {node.target.id if isinstance(node, ast.AnnAssign) else node.name: node for node in body
             if isinstance(node, (ast.AnnAssign, ast.FunctionDef, ast.ClassDef))}
    assert stubs.keys() - {"__init__"} == {name for name in vars(owner) if not name.startswith("_")}
    for name, node in stubs.items():
        if isinstance(node, ast.ClassDef):
            check_stubs(node.body, getattr(owner, name))
        elif isinstance(node, ast.FunctionDef):
            signature = next(line for line in getattr(owner, name).__doc__.splitlines() if "->" in line)  # pybind11's.
            assert len(re.findall(r"\b(self|arg\d+): ", signature)) == len(node.args.posonlyargs + node.args.args), name


def test_the_stubs_match_the_module():
    check_stubs(ast.parse(Path(_core.__file__).with_name("_core.pyi").read_text()).body, _core)
