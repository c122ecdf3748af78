"""SolverFactory("pincer") in real Pyomo, which `./dev clients` installs from conda-forge."""
import math
import unittest

import pyomo.environ as pyo
from pyomo.opt import TerminationCondition


def solve(model, **options):
    model.bestbound = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    results = pyo.SolverFactory("pincer").solve(model, options=options, load_solutions=False)
    if len(results.solution) > 0 and results.solution(0).variable:
        model.solutions.load_from(results)
    return results.solver.termination_condition


class Pyomo(unittest.TestCase):
    def test_optimal(self):
        model = pyo.ConcreteModel()
        model.x = pyo.Var(bounds=(0, 4))
        model.n = pyo.Var(domain=pyo.Integers, bounds=(-3, 7))
        model.square = pyo.Expression(expr=model.x**2)
        model.circle = pyo.Constraint(expr=model.square + model.n**2 == 10)
        model.profit = pyo.Objective(expr=model.square * model.n + 0.5, sense=pyo.maximize)
        self.assertEqual(solve(model), TerminationCondition.optimal)
        self.assertEqual(model.n.value, 2)
        self.assertAlmostEqual(model.x.value, math.sqrt(6), 9)
        self.assertTrue(12.5 <= model.bestbound[model.profit] <= 12.5001)

    def test_infeasible(self):
        model = pyo.ConcreteModel()
        model.x = pyo.Var()
        model.apart = pyo.Constraint(expr=pyo.exp(model.x) <= model.x)
        model.cost = pyo.Objective(expr=model.x)
        self.assertEqual(solve(model), TerminationCondition.infeasible)

    def test_unbounded(self):
        model = pyo.ConcreteModel()
        model.x = pyo.Var()
        model.y = pyo.Var(bounds=(0, None))
        model.below = pyo.Constraint(expr=model.x + model.y <= 1)
        model.cost = pyo.Objective(expr=model.x - model.y)
        self.assertEqual(solve(model), TerminationCondition.unbounded)

    def test_no_objective(self):
        model = pyo.ConcreteModel()
        model.x = pyo.Var(bounds=(0, 2))
        model.root = pyo.Constraint(expr=model.x**2 == 2)
        self.assertEqual(solve(model), TerminationCondition.optimal)
        self.assertAlmostEqual(model.x.value, math.sqrt(2), 12)

    def test_time_limit(self):
        model = pyo.ConcreteModel()
        model.x = pyo.Var(range(12), bounds=(-3, 3))
        model.cost = pyo.Objective(
            expr=sum(pyo.sin(model.x[j] * model.x[k] + j + 2 * k) for k in range(12) for j in range(k)))
        self.assertEqual(solve(model, timeout=0.5), TerminationCondition.maxIterations)
        self.assertTrue(-66.001 <= model.bestbound[model.cost] < pyo.value(model.cost))
