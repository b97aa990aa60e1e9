"""heyoka's candidates. Its tolerance acts only through the order, so the orders are the rungs."""
import dataclasses
import math
import time
from typing import Any

import numpy as np

from contest import FAILED, Ladder, Outcome
from works import Array, Problem, Work

ORDERS = range(6, 28)


def _system(heyoka: Any, problem: Problem, dim: int) -> list[Any]:
    """In glint's order, but with velocities for the momenta of bodies."""
    if problem.bodies:
        count = len(problem.bodies.masses)
        pairwise = heyoka.model.nbody(count, masses=problem.bodies.masses,
                                      Gconst=problem.bodies.gravity)
        return [pairwise[6 * body + first + axis]
                for first in (3, 0) for body in range(count) for axis in range(3)]
    assert problem.slopes
    names = heyoka.make_vars(*(f"y{i}" for i in range(dim)))
    return list(zip(names, problem.slopes(heyoka, *names)))


class _Variant:
    """One choice of options, compiled once for each order. A `width` of 0 is for a lone orbit."""

    def __init__(self, width: int, **options: bool) -> None:
        import heyoka
        heyoka.set_nthreads(1)
        self.heyoka, self.width, self.options = heyoka, width, options
        self.compiled: dict[float, Any] = {}

    def integrator(self, problem: Problem, dim: int, order: float) -> Any:
        if order not in self.compiled:
            make = self.heyoka.taylor_adaptive_batch if self.width else self.heyoka.taylor_adaptive
            state = np.zeros((dim, self.width) if self.width else dim)
            self.compiled[order] = make(_system(self.heyoka, problem, dim), state, fast_math=True,
                                        tol=math.exp(3 - 2 * order), **self.options)
            assert self.compiled[order].order == order
        return self.compiled[order]

    def run(self, work: Work, order: float) -> Outcome:
        inertia = work.problem.bodies.inertia() if work.problem.bodies else np.ones(1)
        starts = work.starts() / inertia
        integrator = self.integrator(work.problem, starts.shape[1], order)
        times = np.linspace(0, work.until, work.samples + 1)
        began = time.process_time()
        parts = (self.in_batches if self.width else self.alone)(integrator, starts, times)
        seconds = time.process_time() - began
        if any(len(part) < len(times) for part in parts):
            return FAILED
        states = np.concatenate(parts, axis=2).swapaxes(0, 1) * inertia[:, None, None]
        error = work.error_of(states)
        return Outcome(seconds, error) if math.isfinite(error) else FAILED

    def alone(self, integrator: Any, starts: Array, times: Array) -> list[Array]:
        integrator.time = 0.0
        integrator.state[:] = starts[0]
        return [integrator.propagate_grid(times)[-1][:, :, None]]

    def in_batches(self, integrator: Any, starts: Array, times: Array) -> list[Array]:
        grid, parts = np.outer(times, np.ones(self.width)), []
        for batch in starts.reshape(-1, self.width, starts.shape[1]):
            integrator.set_time(0.0)
            integrator.state[:] = batch.T
            parts.append(integrator.propagate_grid(grid)[-1])
        return parts


def heyoka(work: Work) -> list[Ladder]:
    if work.orbits > 1:
        variants = {f", {width} wide": _Variant(width) for width in (8, 4, 16)}
    else:
        variants = {"": _Variant(0), ", `slp_vectorize`": _Variant(0, slp_vectorize=True),
                    ", `high_accuracy`": _Variant(0, high_accuracy=True)}
    guess = ORDERS.index(math.ceil(2.5 - math.log(work.target) / 2))
    first, *others = (Ladder("heyoka, order {}" + words, ORDERS, variant.run, guess)
                      for words, variant in variants.items())
    return [dataclasses.replace(first, variants=others)]
