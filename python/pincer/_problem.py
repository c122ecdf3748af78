"""Problems, from strings, callables and files."""

from __future__ import annotations

import os
import warnings
from pathlib import Path
from typing import Any, Callable, Iterable, Mapping, NamedTuple, Sequence, TypeVar, Union

import numpy

from . import _core
from ._core import Error
from ._interval import Interval, Range, bounds_of
from ._stored import reader, stored
from ._sympy import as_formula, is_symbolic, name_of
from ._trace import NamedArguments, NamedBounds, required_names, trace
from ._vectors import is_vector_of_ranges, ranges_by_entry, stem

Formula = Union[str, Callable[..., Any]]
Formulas = Union[Formula, Iterable[Formula]]
Ranges = Union[Mapping[Any, Union[Range, Sequence[Any]]], Sequence[Any]]
Answer = TypeVar("Answer")

# As the enumeration Undeclared of C++.
_REFUSED, _UNBOUNDED, _UNBOUNDED_EXCEPT_E = range(3)


class Problem:
    """Variables, formulas and constraints, from read_input() or a ProblemFile. It may stand in place of all three."""

    def __init__(self, native: _core.Problem, source: tuple[Any, ...] = (), nominal: Sequence[float] = ()) -> None:
        self._native = native
        self._nominal = list(nominal)  # For sweep().
        self._source = source  # What stored() needs to read it again.

    def __reduce__(self) -> Any:
        return stored(*self._source)

    @property
    def variables(self) -> dict[str, Interval]:
        """An enclosure of the range of each variable."""
        return {name: Interval._of(bounds.outer()) for name, bounds in self._native.variables()}

    def __repr__(self) -> str:
        formulas, constraints = self._native.counts()
        return f"<Problem: variables {len(self.variables)}, formulas {formulas}, constraints {constraints}>"


class ProblemFile:
    """A file of statements, a parts list, or a Minibex, FPCore or AMPL file. `origin` stands for it in messages.

    `column_names` has a line with the name of each variable of an AMPL file, and `row_names` one for each of its
    constraints and objectives.
    """

    def __init__(self, content: str | bytes, origin: str = "<text>", column_names: str | bytes = "",
                 row_names: str | bytes = "") -> None:
        self._native = _core.ProblemFile(content, origin, column_names, row_names)
        self._origin = origin
        self._source = (content, origin, column_names) + ((row_names,) if row_names else ())

    def __reduce__(self) -> Any:
        return stored("ProblemFile", *self._source)

    @staticmethod
    def open(path: str | os.PathLike[str]) -> ProblemFile:
        """Reads a file. The format and the encoding are told from the content."""
        file = Path(os.fsdecode(path))
        beside = [file.with_suffix(suffix) for suffix in (".col", ".row") if file.suffix == ".nl"]
        return ProblemFile(file.read_bytes(), os.fsencode(path).decode(errors="replace"),
                           *(names.read_bytes() if names.is_file() else b"" for names in beside))

    def names(self) -> list[str]:
        """One for each problem of an FPCore file. Other formats have no names."""
        return self._native.names()

    def problem(self, name: str = "") -> Problem:
        """The problem of that name, or with no name the only one."""
        return Problem(self._native.problem(name), ("Problem of a file", self, name))

    def __repr__(self) -> str:
        return f"<ProblemFile {self._origin}>"


def read_input(*items: str | ProblemFile | os.PathLike[str], name: str = "", parameters: Ranges | None = None,
               unknowns: bool = False) -> Problem:
    """A problem from statements and files together, as on a command line. A string is a statement; a Path is a file.

    A range or definition in a statement replaces that of a file, and `name` picks a problem of an FPCore file. With
    `unknowns`, as for solve(), a name without a range takes every value and `g = ...` is an equation.
    """
    statements = [item for item in items if isinstance(item, str)]
    files = [x if isinstance(x, ProblemFile) else ProblemFile.open(x) for x in items if not isinstance(x, str)]
    problem, notes = _from_input(statements, files, name, dict(parameters or {}), unknowns)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return problem


def _from_input(*source: Any) -> tuple[Problem, list[str]]:
    statements, files, name, parameters, unknowns = source
    native, notes, _, nominal = _core.Problem.read_input(
        statements, [file._native for file in files], name, named_bounds("parameters", parameters),
        _UNBOUNDED if unknowns else _REFUSED)
    return Problem(native, ("Problem of an input", *source), nominal), notes


reader("ProblemFile")(ProblemFile)
reader("Problem of a file")(ProblemFile.problem)
reader("Problem of an input")(lambda *source: _from_input(*source)[0])


def named_bounds(what: str, ranges: Ranges | None) -> NamedBounds:
    if ranges is None:
        return []
    if not isinstance(ranges, Mapping) or not all(isinstance(name, str) and name for name in map(name_of, ranges)):
        raise TypeError(f"{what} must map names to ranges, as in {{'x': (0, 1)}}")
    pairs = []
    for name, range in (entry for key, value in ranges.items() for entry in ranges_by_entry(name_of(key), value)):
        try:
            pairs.append((name, bounds_of(range)))
        except (Error, TypeError) as error:
            raise type(error)(f"the range of '{name}': {error}") from None
    return pairs


def require_distinct(names: Sequence[str], parameters: NamedBounds) -> None:
    seen: set[str] = set()
    for name in [*names, *(name for name, _ in parameters)]:
        if name in seen:
            raise Error(f"'{name}' is declared twice")
        seen.add(name)


def listed(formulas: Any) -> list[Formula]:
    is_list = isinstance(formulas, Iterable) and not isinstance(formulas, str) and not is_symbolic(formulas)
    items = list(map(as_formula, formulas if is_list else [formulas]))
    for item in items:
        if not isinstance(item, str) and not callable(item):
            raise TypeError(f"expected a string or a callable, not {type(item).__name__}")
    return items


class _Reading(NamedTuple):
    problem: _core.Problem
    notes: list[str]
    has_unknown_e: bool


def _warn(notes: list[str]) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=4)  # At the call of the public function.


def problem_of(formulas: Formulas | Problem, variables: Ranges | None, constraints: Formulas | Problem,
               parameters: Ranges | None) -> _core.Problem:
    """The problem, in which every name needs a range."""
    reading = _read(formulas, variables, constraints, parameters, _REFUSED)
    _warn(reading.notes)
    return reading.problem


def answer_with_unknowns(question: Callable[[_core.Problem], Answer], statements: Formulas | Problem,
                         variables: Ranges | None, parameters: Ranges | None) -> Answer:
    """Asks the question of a problem in which names without a range are unbounded, and statements may be formulas.

    `e` is such a name too, unless the question is then refused.
    """
    given: Formulas | Problem = statements if isinstance(statements, Problem) else listed(statements)
    reading = _read((), variables, given, parameters, _UNBOUNDED)
    try:
        answer = question(reading.problem)
    except Error:
        if not reading.has_unknown_e:
            raise
        reading = _read((), variables, given, parameters, _UNBOUNDED_EXCEPT_E)
        answer = question(reading.problem)
    _warn(reading.notes)
    return answer


def _read(formulas: Formulas | Problem, variables: Ranges | None, constraints: Formulas | Problem,
          parameters: Ranges | None, undeclared: int) -> _Reading:
    for given, other in (formulas, constraints), (constraints, formulas):
        if isinstance(given, Problem):
            if variables is not None and len(variables) > 0 or other or parameters:
                raise Error("a Problem has its own variables, constraints and parameters")
            return _Reading(given._native, [], False)
    allows_undeclared = undeclared != _REFUSED
    goals, conditions = listed(formulas), listed(constraints)
    unknowns = named_bounds("parameters", parameters)
    given_ranges = named_bounds("variables", _by_name(variables, goals + conditions, unknowns))
    require_distinct([name for name, _ in given_ranges], unknowns)
    ranges = dict(given_ranges)
    names = dict.fromkeys(ranges)
    if allows_undeclared:
        wanted = [name for item in conditions if callable(item) for name in required_names(item)]
        known = {part for name, _ in given_ranges + unknowns for part in (name, stem(name))}
        names |= dict.fromkeys(name for name in wanted if name not in known)

    # The reader sees the names, but not the ranges, which need not have a text.
    texts = [item for item in conditions if isinstance(item, str)]
    statements = [f"{name} in [-inf, inf]" for name in names] + texts if texts else []
    # Without a formula, a definition would be taken for one.
    stand_in = ["0"] if texts and goals else []
    read, notes, has_unknown_e = _core.Problem.read(statements + stand_in, unknowns, undeclared)
    read.formulas = read.formulas[:len(read.formulas) - len(stand_in)]
    entire = bounds_of(Interval.entire())
    declared = dict.fromkeys(names, entire) | dict(read.variables()[len(names):]) | ranges
    if not allows_undeclared and read.counts()[0] > 0:
        raise Error("a constraint must be a comparison, as in 'x + y <= 1'")

    functions, relations = [], []
    for item in goals:
        if isinstance(item, str):
            functions.append(_formula_beside(item, statements, read, unknowns) if texts and not allows_undeclared
                             else _core.Function(item, list(declared), unknowns))
            continue
        for function, relation in trace(item, list(declared), unknowns):
            if relation is not None:
                raise Error("a formula must be a value, not a comparison: give that as a constraint")
            functions.append(function)
    for item in conditions:
        for function, relation in [] if isinstance(item, str) else trace(item, list(declared), unknowns):
            if relation is not None:
                relations.append((function, relation))
            elif allows_undeclared:
                functions.append(function)
            else:
                raise Error("a constraint must be a comparison, as in lambda x, y: x + y <= 1")
    return _Reading(read.extended(list(declared.items()), functions, relations), notes, has_unknown_e)


def _by_name(variables: Any, formulas: list[Formula], parameters: NamedBounds) -> Any:
    """A list of bounds, as SciPy takes it, is for the one argument of the first callable, or has a pair for each."""
    if hasattr(variables, "lb") and hasattr(variables, "ub"):
        variables = list(zip(variables.lb, variables.ub, strict=True))
    first = next(filter(callable, formulas), None)
    if first is None or not isinstance(variables, (list, tuple, numpy.ndarray)):
        return variables
    fixed = {stem(name) for name, _ in parameters}
    names = [name for name in required_names(first) if stem(name) not in fixed] or ["x"]
    sides = [side if is_vector_of_ranges([side]) else _as_pair(side) for side in variables]
    if len(names) == 1 and not isinstance(first, NamedArguments):
        return {names[0]: sides}
    if len(names) != len(sides):
        raise Error(f"there are {len(sides)} ranges for the arguments {', '.join(names)}")
    return dict(zip(names, (side for _, side in ranges_by_entry("", sides)), strict=True))


def _as_pair(side: object) -> Any:
    if not isinstance(side, Interval):
        raise TypeError(f"a list of bounds has a pair (lo, hi) or an Interval for each variable, not {side!r}")
    return side.lo, side.hi


def _formula_beside(formula: str, statements: list[str], alone: _core.Problem,
                    parameters: NamedBounds) -> _core.Function:
    """Reads a formula with the constraints, whose definitions it may use."""
    read, _, _ = _core.Problem.read([*statements, formula], parameters, _REFUSED)
    if read.counts() != (1, alone.counts()[1]) or names_of(read) != names_of(alone):
        return _core.Function(formula, names_of(alone), parameters)
    return read.formulas[0]


def names_of(problem: _core.Problem) -> list[str]:
    return [name for name, _ in problem.variables()]
