"""REBOUND's candidates. It is sampled where its own steps end, which costs it least."""
import functools
import math
import time
import warnings
from typing import Any

import numpy as np

from contest import FAILED, Ladder, Outcome
from works import Work

STEPS_A_SAMPLE = 1000  # at least, since each sample runs WHFast's corrector


def _run(work: Work, integrator: str, step: float, **options: Any) -> Outcome:
    import rebound
    warnings.filterwarnings("ignore", module="rebound")  # of steps that prove too long
    bodies = work.problem.bodies
    assert bodies
    simulation = rebound.Simulation()
    simulation.G, simulation.dt, simulation.integrator = bodies.gravity, step, integrator
    for name, value in options.items():
        setattr(simulation.integrator, name, value)
    velocities, positions = (work.starts()[0] / bodies.inertia()).reshape(2, -1, 3)
    for mass, (x, y, z), (vx, vy, vz) in zip(bodies.masses, positions, velocities):
        simulation.add(m=mass, x=x, y=y, z=z, vx=vx, vy=vy, vz=vz)

    seconds, energies = 0.0, [simulation.energy()]
    samples = round(min(work.samples, work.until / step / STEPS_A_SAMPLE)) or 1
    for until in np.linspace(0, work.until, samples + 1)[1:]:
        began = time.process_time()
        simulation.integrate(max(until, simulation.t), exact_finish_time=0)
        seconds += time.process_time() - began
        energies.append(simulation.energy())
    error = float(np.max(np.abs(np.array(energies) / energies[0] - 1)))
    return Outcome(seconds, error) if math.isfinite(error) else FAILED


def ias15(work: Work) -> list[Ladder]:
    def run(work: Work, epsilon: float) -> Outcome:
        return _run(work, "ias15", 1e-3 * work.problem.time_scale, epsilon=epsilon)

    return [Ladder("IAS15, epsilon {:.1e}", [10 ** (-rung / 3) for rung in range(3, 34)], run, 12)]


def whfast(work: Work) -> list[Ladder]:
    def run(kernel: str, work: Work, step: float) -> Outcome:
        return _run(work, "whfast", step, kernel=kernel, corrector=17, safe_mode=0,
                    keep_unsynchronized=1)

    steps = [work.problem.time_scale * 0.9 ** rung for rung in range(60)]
    return [Ladder(f"WHFast, corrector 17, {kernel} kernel, h = {{:.3g}}", steps,
                   functools.partial(run, kernel.upper()), 25)
            for kernel in ("lazy", "modifiedkick", "default")]
