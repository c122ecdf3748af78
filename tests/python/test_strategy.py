"""Contractors, and searches with parts of the user's own."""
import math
import pickle
import signal
import threading
from fractions import Fraction

import pytest

import pincer
from pincer import Contractor, Interval, Subproblem, box_ops

CAMEL = "(4 - 2.1*x^2 + x^4/3)*x^2 + x*y + (4*y^2 - 4)*y^2", {"x": (-3, 3), "y": (-2, 2)}
LEAST = Fraction("-1.0316284534898773504")
IDLE = Contractor.custom("idle", "feasible_points", lambda subproblems, cutoff: None)


def halve(subproblem):
    side = box_ops.widest_side(subproblem.box)
    return None if side is None else (side, subproblem.box[side].mid)


@pytest.mark.parametrize("name", ["hc4", "shaving", "affine", "optimality", "relaxation", "bound_tightening",
                                  "quadratic", "polytope_hull", "newton", "growth", "for_minimize", "for_solve"])
def test_each_contractor_keeps_the_minimum(name):
    contractor = Contractor.sequence([Contractor.affine(), getattr(Contractor, name)().fixpoint().adaptive()])
    result = pincer.branch_and_bound(*CAMEL, contractor=contractor)
    assert result.status == "converged" and LEAST in result.value


def test_a_disjunction_on_a_fixed_problem():
    parts = [Contractor.hc4().on((), {"x": (0, 9)}, text) for text in ("x = 1", "x = 3")]
    items = [Subproblem([Interval(0, 9)]), Subproblem([(4, 5)])]
    Contractor.any_of(parts).on((), {"x": (0, 9)}).contract(items)
    assert items[0].box == [Interval(1, 3)] and items[1].is_discarded
    assert Contractor.sequence([IDLE, Contractor.optimality()]).keeps == "one_minimiser"
    with pytest.raises(pincer.Error, match="no problem"):
        Contractor.hc4().contract(items)


def test_an_exact_lower_bound_is_rounded_down():
    def tenth(subproblems, cutoff):
        subproblems[0].lower = Fraction(1, 10)

    item = Subproblem([Interval(1, 2)])
    Contractor.custom("tenth", "feasible_points", tenth).on("x", {"x": (1, 2)}).contract([item])
    assert item.lower == math.nextafter(0.1, 0)


def test_own_parts_give_one_answer_on_any_number_of_threads():
    f = pincer.Function(lambda x, y: x * x - x * y + y * y - x)

    def natural(subproblems, cutoff):
        for item in subproblems:
            item.lower = f(*item.box).lo

    def search(threads):
        values = []
        result = pincer.branch_and_bound(f, CAMEL[1], contractor=Contractor.custom("own", "feasible_points", natural),
                                         brancher=halve, stop=lambda progress: progress.enclosure.width < 0.02,
                                         local_search=False, on_incumbent=lambda point, value: values.append(value.hi),
                                         threads=threads, statistics=True)
        assert result.status == "converged" and Fraction(-1, 3) in result.value and 1e-3 < result.value.width < 0.02
        assert values == sorted(values, reverse=True) and values[-1] == result.value.hi
        assert 0 < result.statistics["own"].calls <= result.boxes
        return result.value, result.boxes, result.open

    assert search(1) == search(3)


def test_open_boxes_and_the_cutoff():
    result = pincer.branch_and_bound("(x - 1)^2*(x + 2)^2 + x*y", CAMEL[1], contractor=IDLE, max_boxes=20)
    assert result.status == "limit" and result.open[0].lower == result.value.lo
    assert pickle.loads(pickle.dumps(result)) == result
    assert pincer.branch_and_bound(*CAMEL, cutoff=-2).status == "complete"


def test_branch_and_prune():
    result = pincer.branch_and_prune("x^2 = 2", {"x": (-3, 4)}, brancher=halve, contractor=Contractor.for_solve())
    assert [(s.proof, 2 in s.box["x"]**2) for s in result] == [("unique", True)] * 2
    assert pincer.branch_and_prune("sin(x) = 0", {"x": (-30, 40)}, stop=lambda progress: True).status == "limit"
    with pytest.raises(pincer.Error, match="one minimiser"):
        pincer.branch_and_prune("x^2 = 2", contractor=Contractor.optimality())


def fail(*arguments):
    raise ZeroDivisionError("mine")


@pytest.mark.parametrize("part", [{"contractor": Contractor.custom("", "feasible_points", fail)}, {"brancher": fail},
                                  {"stop": fail}, {"on_incumbent": fail}])
def test_exceptions_pass_through(part):
    with pytest.raises(ZeroDivisionError, match="mine"):
        pincer.branch_and_bound(*CAMEL, **part)


@pytest.mark.parametrize("action, error", [(fail, ZeroDivisionError),
                                           (lambda: signal.raise_signal(signal.SIGINT), KeyboardInterrupt)])
def test_a_worker_thread_ends_the_search(action, error):
    once = threading.Lock()

    def body(subproblems, cutoff):
        if threading.current_thread() is not threading.main_thread() and once.acquire(blocking=False):
            action()

    # Intervals never close the gap on this constant, so the search lasts until threads have started.
    contractor = Contractor.sequence([Contractor.custom("", "feasible_points", body), Contractor.hc4()])
    with pytest.raises(error):
        pincer.branch_and_bound("sin(x*y)^2 + cos(x*y)^2", CAMEL[1], contractor=contractor, brancher=halve, threads=3)


@pytest.mark.parametrize("body, message", [(lambda items, _: items.clear(), "number"),
                                           (lambda items, _: items.reverse(), "order"),
                                           (lambda items, _: items[0].box.clear(), "dimension"),
                                           (lambda items, _: items, "in place")])
def test_a_contractor_that_breaks_the_rules_is_refused(body, message):
    with pytest.raises((pincer.Error, TypeError), match=message):
        pincer.branch_and_bound(*CAMEL, contractor=Contractor.custom("", "feasible_points", body), brancher=halve)


def test_a_linear_program():
    program = [1, 1], [([3, 3], (1, math.inf))], [(0, 1), (0, 1)]
    for multipliers in (), [1 / 3]:
        assert 0.333333 < pincer.bound_linear_program(*program, multipliers=multipliers).lower <= Fraction(1, 3)
    assert pincer.bound_linear_program(*program, cutoff=0.25).is_discarded
    with pytest.raises(pincer.Error, match="doubles"):
        pincer.bound_linear_program(["0.1"], [], [(0, 1)])


def test_box_ops():
    box = [Interval(0, 1), Interval(0, 4)]
    lower, upper = box_ops.bisect(box, box_ops.widest_side(box), 1)
    assert box_ops.hull(lower, upper) == box and box_ops.intersect(lower, upper) == [Interval(0, 1), Interval(1)]
    assert box_ops.is_subset(lower, box) and not box_ops.is_subset(box, lower) and box_ops.intersects(lower, upper)
    assert box_ops.intersect(lower, box_ops.point_box(box_ops.midpoint(box))) is None
    assert box_ops.volume(upper) == Interval(3) and box_ops.is_bounded(box) and not box_ops.is_empty(box)
    assert box_ops.can_bisect(box[0]) and not box_ops.can_bisect(Interval("0.1"))


def test_statistics_of_the_searches():
    box = CAMEL[1]
    for search, *arguments in [(pincer.range, *CAMEL), (pincer.minimize, *CAMEL), (pincer.compare, *CAMEL),
                               (pincer.solve, ["x^2 + y^2 = 1", "x = y"], box), (pincer.pave, "x^2 + y^2 <= 1", box)]:
        result = search(*arguments, statistics=True)
        assert sum(row.calls for row in result.statistics.values()) > 0
        assert pickle.loads(pickle.dumps(result)).statistics == result.statistics
        # Without them the state is that of older pickles.
        plain = search(*arguments)
        assert plain.statistics is None and "statistics" not in plain.__getstate__()
    with pytest.raises(TypeError, match="no statistics"):
        pincer.linsolve("x = 1", statistics=True)
