"""What is raced: a problem, a span, and the relative energy error that both sides must keep."""
import dataclasses
from typing import Any, Callable, Mapping, Optional

import numpy as np
from numpy.typing import NDArray

import glint

Array = NDArray[Any]


@dataclasses.dataclass(frozen=True)
class Bodies:
    """Point masses in space. The state is all momenta, then all positions."""
    masses: tuple[float, ...]
    gravity: float

    def inertia(self) -> Array:
        """What divides a state, to turn its momenta into velocities."""
        return np.concatenate([np.repeat(self.masses, 3), np.ones(3 * len(self.masses))])

    def energy(self, y: Array) -> Any:
        p, q = y.reshape(2, len(self.masses), 3, *y.shape[1:])
        m = np.array(self.masses, dtype=y.dtype)
        kinetic = sum(np.sum(p[a] ** 2, axis=0) / (2 * m[a]) for a in range(len(m)))
        return kinetic - sum(self.gravity * m[a] * m[b] / np.linalg.norm(q[a] - q[b], axis=0)
                             for a in range(len(m)) for b in range(a))


@dataclasses.dataclass(frozen=True)
class Problem:
    """`source` is glint's. The peers get `bodies`, or else `slopes`, a function of the components
    and of a module that has sin and cos. `energy` takes an array whose first axis is the state."""
    source: Any
    time_scale: float  # no method takes a step so long
    energy: Callable[[Array], Any]
    slopes: Optional[Callable[..., list[Any]]] = None
    bodies: Optional[Bodies] = None
    param: Mapping[str, float] = dataclasses.field(default_factory=dict)
    splits: bool = True


@dataclasses.dataclass(frozen=True)
class Work:
    problem: Problem
    until: float
    target: float
    orbits: int = 1
    sweep: Optional[tuple[int, float, float]] = None  # a component, and its ends over the orbits

    @property
    def samples(self) -> int:
        """How often each orbit's energy is looked at."""
        return 1000 if self.orbits == 1 else 100

    def shortened(self) -> "Work":
        """A small part, on which settings are searched for."""
        if self.orbits > 1:
            return dataclasses.replace(self, orbits=self.orbits // 32)
        return dataclasses.replace(self, until=self.until / 16)

    def starts(self) -> Array:
        """An orbit a row. They come from glint, which must agree on the energy."""
        first = glint.run(self.problem.source, param=self.problem.param, method="rk4", steps=1,
                          step=1e-9 * self.problem.time_scale)
        y0 = np.array([first[name][0] for name in first.columns[1:1 + len(first.summary["y"])]])
        energy = next(iter(first.summary["invariants"].values()))["initial"]
        if not np.isclose(self.problem.energy(y0), energy, rtol=1e-9, atol=0):
            raise ValueError(f"the peers' energy for {self.problem.source} is not glint's")
        starts = np.tile(y0, (self.orbits, 1))
        if self.sweep:
            component, low, high = self.sweep
            starts[:, component] = np.linspace(low, high, self.orbits)
        return starts

    def error_of(self, states: Array) -> float:
        """The largest, where the axes are the component, the time, and perhaps the orbit."""
        energies = self.problem.energy(states)
        return float(np.max(np.abs(energies / energies[0] - 1)))


def _kepler_slopes(_: Any, p1: Any, p2: Any, q1: Any, q2: Any) -> list[Any]:
    pull = -(q1 ** 2 + q2 ** 2) ** -1.5
    return [pull * q1, pull * q2, p1, p2]


def _henon_heiles_slopes(_: Any, p1: Any, p2: Any, q1: Any, q2: Any) -> list[Any]:
    return [-(q1 + 2.0 * (q1 * q2)), q2 ** 2 - (q1 ** 2 + q2), p1, p2]


def _pendulum_slopes(math: Any, p1: Any, p2: Any, q1: Any, q2: Any) -> list[Any]:
    s, c = math.sin(q1 - q2), math.cos(q1 - q2)
    w1, w2 = (p1 - c * p2) / (1.0 + s ** 2), (2.0 * p2 - c * p1) / (1.0 + s ** 2)
    exchange = s * (w1 * w2)
    return [-2.0 * math.sin(q1) - exchange, exchange - math.sin(q2), w1, w2]


def _pendulum_energy(y: Array) -> Any:
    w1, w2 = _pendulum_slopes(np, *y)[2:]
    return (y[0] * w1 + y[1] * w2) / 2 - 2 * np.cos(y[2]) - np.cos(y[3])


_SUN_AND_PLANETS = Bodies((1.00000597682, 0.000954786104043, 0.000285583733151, 0.0000437273164546,
                           0.0000517759138449, 1 / 1.3e8), 2.95912208286e-4)

KEPLER = Problem("kepler", 0.6, lambda y: (y[0] ** 2 + y[1] ** 2) / 2 - 1 / np.hypot(y[2], y[3]),
                 _kepler_slopes)
HENON_HEILES = Problem("henon-heiles", 3,
                       lambda y: np.sum(y ** 2, axis=0) / 2 + y[2] ** 2 * y[3] - y[3] ** 3 / 3,
                       _henon_heiles_slopes)
DOUBLE_PENDULUM = Problem("double-pendulum", 0.25, _pendulum_energy, _pendulum_slopes, splits=False)
SOLAR_SYSTEM = Problem("outer-solar-system", 2000, _SUN_AND_PLANETS.energy, bodies=_SUN_AND_PLANETS)
