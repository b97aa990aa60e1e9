"""The time of a call from Python. A short run's overhead is taken to be the whole of it."""
import statistics
import time
from typing import Any

import glint

PENDULUM = {"p": ["p"], "q": ["q"], "hamiltonian": "p^2/2 - cos(q)", "initial": [0, 1]}


def median_ms(repeats: int, problem: Any, **settings: Any) -> float:
    """The first call, which may compile, does not count."""
    seconds = []
    for _ in range(1 + repeats):
        began = time.perf_counter()
        glint.run(problem, step=0.01, **settings)
        seconds.append(time.perf_counter() - began)
    return 1e3 * statistics.median(seconds[1:])


print("From Python, the whole call:")
print(f"    {median_ms(200, 'kepler', steps=10):7.2f} ms  10 steps of a shipped problem")
print(f"    {median_ms(200, PENDULUM, steps=10):7.2f} ms  10 steps of a dict, already compiled")
print(f"    {median_ms(3, 'kepler', steps=10**6):7.2f} ms  a million steps, a thousand rows")
print(f"    {median_ms(3, 'kepler', steps=10**6, every=1):7.2f} ms  a million steps and rows")
