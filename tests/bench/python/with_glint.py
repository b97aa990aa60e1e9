"""glint's candidates."""
import functools
import time
import warnings
from typing import Any

import numpy as np

import glint
from contest import FAILED, Ladder, Outcome
from works import Work

# The likeliest come first, so that the search can drop the others early.
IMPLICIT = ["gauss16", "gauss12", "gauss8"]
SPLITTING = ["sofroniou-spaletta10", "blanes-moan6", "blanes-moan4", "verlet"]


def setup_seconds(source: Any, **settings: Any) -> float:
    """Of loading the problem and the method, as a run of one short step shows it."""
    seconds = []
    for _ in range(2):
        began = time.process_time()
        glint.run(source, **settings, steps=1, step=1e-6)
        seconds.append(time.process_time() - began)
    return min(seconds)


def _run(method: str, work: Work, step: float) -> Outcome:
    problem, starts = work.problem, work.starts()
    shared: dict[str, Any] = {"method": method, "param": problem.param}
    span: dict[str, Any] = {"until": work.until, "steps": round(work.until / step),
                            "samples": work.samples}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # most steps that are tried are too long
        setup = setup_seconds(problem.source, **shared)
        began = time.process_time()
        try:
            result = (glint.run(problem.source, **shared, **span) if work.orbits == 1 else
                      glint.ensemble(problem.source, **shared, **span, initial=starts, threads=1))
        except glint.Error:
            return FAILED
        seconds = time.process_time() - began
    column = next(name for name in result.columns if name.endswith("_error"))
    error = float(np.max(np.abs(result[column] / problem.energy(starts.T))))
    return Outcome(max(seconds - setup, seconds / 100), error) if np.isfinite(error) else FAILED


def fixed_steps(work: Work) -> list[Ladder]:
    steps = [work.problem.time_scale * 0.96 ** rung for rung in range(150)]
    methods = IMPLICIT[:1] + SPLITTING * work.problem.splits + IMPLICIT[1:]
    return [Ladder(f"`{method}`, h = {{:.3g}}", steps, functools.partial(_run, method), 30)
            for method in methods]
