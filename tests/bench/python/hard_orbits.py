"""Orbits whose time scale changes: glint under error control, against heyoka and IAS15."""
import dataclasses
import functools
import math
import time
import warnings
from typing import Any

import numpy as np

import glint
from contest import FAILED, Ladder, Outcome
from peers import Row, main
from with_heyoka import heyoka
from works import KEPLER, Array, Problem, Work

MOON = 0.012277471
MASSES = (3.0, 4.0, 5.0)
PAIRS = ((0, 1), (0, 2), (1, 2))


@dataclasses.dataclass(frozen=True)
class Episode(Work):
    """So short that it is searched whole, and that a thousand samples would outnumber its steps."""
    looks: int = 10

    @property
    def samples(self) -> int:
        return self.looks

    def shortened(self) -> Work:
        return self


def _arenstorf_slopes(_: Any, x: Any, y: Any, u: Any, v: Any) -> list[Any]:
    a, b = x + MOON, x - (1 - MOON)
    earth, moon = (1 - MOON) * (a ** 2 + y ** 2) ** -1.5, MOON * (b ** 2 + y ** 2) ** -1.5
    return [u, v, x + 2.0 * v - earth * a - moon * b, y - 2.0 * u - (earth + moon) * y]


def _jacobi_energy(state: Array) -> Any:
    x, y, u, v = state
    return ((u ** 2 + v ** 2 - x ** 2 - y ** 2) / 2 - (1 - MOON) / np.hypot(x + MOON, y)
            - MOON / np.hypot(x - (1 - MOON), y))


def _pythagorean_slopes(_: Any, *state: Any) -> list[Any]:
    p, q = state[:6], state[6:]
    pulls = []
    for a, b in PAIRS:
        dx, dy = q[2 * b] - q[2 * a], q[2 * b + 1] - q[2 * a + 1]
        strength = MASSES[a] * MASSES[b] * (dx ** 2 + dy ** 2) ** -1.5
        pulls.append((strength * dx, strength * dy))
    return [*(one + other for one, other in zip(pulls[0], pulls[1])),
            *(one - other for one, other in zip(pulls[2], pulls[0])),
            *(-(one + other) for one, other in zip(pulls[1], pulls[2])),
            *(p[i] / MASSES[i // 2] for i in range(6))]


def _pythagorean_energy(state: Array) -> Any:
    p, q = state.reshape(2, 3, 2, *state.shape[1:])
    return (sum(np.sum(p[a] ** 2, axis=0) / (2 * MASSES[a]) for a in range(3))
            - sum(MASSES[a] * MASSES[b] / np.hypot(*(q[a] - q[b])) for a, b in PAIRS))


ARENSTORF = Problem({
    "parameters": {"mu": MOON},
    "definitions": {"nu": "1-mu", "D1": "((x+mu)^2+y^2)^(3/2)", "D2": "((x-nu)^2+y^2)^(3/2)"},
    "equations": {"x": "u", "y": "v", "u": "x+2*v-nu*(x+mu)/D1-mu*(x-nu)/D2",
                  "v": "y-2*u-nu*y/D1-mu*y/D2"},
    "invariants": {"E": "(u^2+v^2-x^2-y^2)/2 - nu/sqrt((x+mu)^2+y^2) - mu/sqrt((x-nu)^2+y^2)"},
    "initial": [0.994, 0, 0, "-2.00158510637908252240537862224"]},
    1, _jacobi_energy, _arenstorf_slopes)

PYTHAGOREAN = Problem({
    "p": ["px1", "py1", "px2", "py2", "px3", "py3"], "q": ["x1", "y1", "x2", "y2", "x3", "y3"],
    "definitions": {f"r{a + 1}{b + 1}": f"sqrt((x{a + 1}-x{b + 1})^2+(y{a + 1}-y{b + 1})^2)"
                    for a, b in PAIRS},
    "hamiltonian": "(px1^2+py1^2)/6+(px2^2+py2^2)/8+(px3^2+py3^2)/10-12/r12-15/r13-20/r23",
    "initial": [0, 0, 0, 0, 0, 0, 1, 3, -2, -1, 1, -1]},
    1, _pythagorean_energy, _pythagorean_slopes)


def _run_controlled(method: str, work: Work, tolerance: float) -> Outcome:
    """A run may be far shorter than its setting up, so the time is the summary's."""
    problem = work.problem
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # most tolerances that are tried are too loose
        try:
            result = glint.run(problem.source, param=problem.param, method=method,
                               tolerance=tolerance, until=work.until, samples=work.samples)
        except glint.Error:
            return FAILED
    energy = next(iter(result.summary["invariants"].values()))
    return Outcome(result.summary["seconds"], energy["max_error"] / abs(energy["initial"]))


def controlled(work: Work) -> list[Ladder]:
    """Above 1e-13 the choice of step is reversible, which costs more than it saves."""
    tolerances = [10 ** (-rung / 2) for rung in range(26, 39)]
    return [Ladder("`gauss16`, tolerance {:.0e}", tolerances,
                   functools.partial(_run_controlled, "gauss16"), 4)]


def _run_ias15(work: Work, epsilon: float) -> Outcome:
    """A massless planet, sampled where its own steps end."""
    import rebound
    warnings.filterwarnings("ignore", module="rebound")
    states = [work.starts()[0]]
    vx, vy, x, y = states[0]
    simulation = rebound.Simulation()
    simulation.dt, simulation.integrator = 1e-2 * x / vy, "ias15"
    setattr(simulation.integrator, "epsilon", epsilon)
    simulation.add(m=1)
    simulation.add(m=0, x=x, y=y, vx=vx, vy=vy)
    simulation.N_active = 1
    seconds = 0.0
    for until in np.linspace(0, work.until, work.samples + 1)[1:]:
        began = time.process_time()
        simulation.integrate(max(until, simulation.t), exact_finish_time=0)
        seconds += time.process_time() - began
        planet = simulation.particles[1]
        states.append(np.array([planet.vx, planet.vy, planet.x, planet.y]))
    error = work.error_of(np.array(states).T)
    return Outcome(seconds, error) if math.isfinite(error) else FAILED


def ias15(work: Work) -> list[Ladder]:
    epsilons = [10 ** (-rung / 3) for rung in range(9, 34)]
    return [Ladder("IAS15, epsilon {:.1e}", epsilons, _run_ias15, 12)]


def _kepler_row(e: float, target: float) -> Row:
    work = Work(dataclasses.replace(KEPLER, param={"e": e}), 1e4, target)
    return Row(f"`kepler`, e = {e}, T = 1e4", work, (heyoka, ias15), controlled)


ROWS = {
    "kepler-0.99": _kepler_row(0.99, 1e-11),
    "kepler-0.9999": _kepler_row(0.9999, 1e-9),
    "arenstorf": Row("Arenstorf's orbit, one period, 10 samples",
                     Episode(ARENSTORF, 17.065216560157964, 1e-13), ours=controlled),
    # Rounding in the closest encounter costs either side about 1e-9, whatever its settings.
    "pythagorean": Row("The Pythagorean problem, T = 70, 70 samples",
                       Episode(PYTHAGOREAN, 70, 1e-8, looks=70), ours=controlled),
}

if __name__ == "__main__":
    main(ROWS)
