"""Threads, signals and lifetimes."""

import contextlib
import gc
import itertools
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy
import pytest

import pincer

# No search can decide where this is zero.
ENDLESS = "sin(x*y*z)^2 + cos(x*y*z)^2 - 1"
CUBE = {"x": (1, 9), "y": (1, 9), "z": (1, 9)}
NEVER = {"rel": 0, "abs": 0, "timeout": 60}


@pytest.mark.parametrize("search", [
    lambda: pincer.range(ENDLESS, CUBE, **NEVER), lambda: pincer.minimize(ENDLESS, CUBE, threads=1, **NEVER),
    lambda: pincer.compare(ENDLESS, CUBE, **NEVER), lambda: pincer.pave(ENDLESS + " <= 0", CUBE, **NEVER),
    lambda: pincer.solve(["sin(1000*x*y)", "sin(1000*y*z)", "sin(1000*x*z)"], CUBE, **NEVER)])
def test_a_search_lets_threads_run_and_answers_ctrl_c(search):
    # The timer needs the GIL to send the signal. If the search missed it, the handler would run only after its return.
    frames = []

    def interrupt(number, frame):
        frames.append(frame.f_code.co_filename)
        raise KeyboardInterrupt

    previous = signal.signal(signal.SIGINT, interrupt)
    timer = threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT))
    started = os.times().elapsed
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            search()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)
    assert os.times().elapsed - started < NEVER["timeout"] and len(frames) == 1


def test_any_order_of_deletion():
    for order in itertools.permutations(range(4)):
        context = pincer.Context(symbol_budget=4)
        x = context.variable((1, 2))
        objects = [context, x, x * x, pincer.exp(x) + context.parameter((0, 1))]
        del context, x
        for index in order:
            objects[index] = None
            for form in filter(lambda item: isinstance(item, pincer.Affine), objects):
                assert 0 in (form * form - form**2).outer


def test_traced_values_that_outlive_their_trace():
    kept = []
    pincer.range(lambda x: kept.append(x) or x, {"x": (0, 1)})
    gc.collect()
    assert isinstance(pincer.sin(kept[0]) + 1, pincer.Expression)
    for f in (lambda x: x + kept[0], lambda x: kept[0], lambda x: pincer.range(lambda y: x * y, {"y": 1}).outer):
        with pytest.raises(pincer.Error, match="another"):
            pincer.range(f, {"x": (0, 1)})


def test_threads_share_a_context_a_plan_and_a_problem():
    context = pincer.Context(symbol_budget=8)
    shared = [context.variable((1, 2))]
    plan = pincer.Plan(lambda x: x * x)
    problem = pincer.ProblemFile("Variables x in [-2, 2]; Minimize x^2 - 1;").problem()

    def work(_):
        for _ in range(20):
            shared[0] = pincer.sqrt(shared[0] * context.variable((1, 2)))
            assert 1.5 in shared[0].outer and 1 in pincer.linsolve([[shared[0]]], shared[:1], rel=1).outer[0]
            assert (plan.estimate(numpy.full((300, 1, 2), 3.0)).outer.round() == 9).all()
            assert -1 in pincer.minimize(problem).value

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(work, range(4)))
    finally:
        sys.setswitchinterval(interval)


@pytest.mark.parametrize("formula", ["sin(x) + tan(y)*erf(x)/y", "x^y + atan2(x, y) + hypot(x, y)^3",
                                     "exp(x)*log(y) + asin(x) + sqrt(y) + floor(x) + tanh(y)"])
def test_an_array_that_changes_under_a_plan(formula):
    plan = pincer.Plan(formula, ["x", "y"])
    good = numpy.tile([0.25, 0.5], (2000, 2, 1))
    bad = numpy.random.default_rng(1).choice([numpy.nan, numpy.inf, -numpy.inf, 1e300, -1, 0, 0.3], good.shape)
    boxes, done = good.copy(), threading.Event()

    def scribble():
        while not done.is_set():
            boxes[...] = bad
            boxes[...] = good

    writer = threading.Thread(target=scribble)
    writer.start()
    try:
        for _ in range(100):
            with contextlib.suppress(pincer.Error):
                plan.estimate(boxes)
    finally:
        done.set()
        writer.join()
    assert (plan.estimate(boxes).outer == plan.estimate(good).outer).all()


def test_exit_while_other_threads_search_and_trace():
    script = f"""
import threading, time, pincer
def spin(x):
    while True:
        x + 1
def often():
    while True:
        pincer.range("x", {{"x": (0, 1)}})
for job in (lambda: pincer.range({ENDLESS!r}, {CUBE}, **{NEVER}), lambda: pincer.range(spin, {CUBE}), often):
    threading.Thread(target=job, daemon=True).start()
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
slow, form = Slow(), pincer.Context().variable((0, 1))
time.sleep(0.1)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
