"""A large equations file, against a vectorised plugin for the same planets."""
import functools
import json
import math
import os
import resource
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

import glint
from contest import print_heading, print_row, race
from with_glint import setup_seconds

PLUGIN = Path(__file__).with_suffix(".c")
RUNS = [("gauss16", 0.5, 4000), ("blanes-moan6", 0.1, 10000)]  # method, step, steps for 16 bodies


def masses(count: int) -> list[float]:
    return [1.0] + [1e-6 + 1e-8 * body for body in range(1, count)]


def start(count: int) -> list[float]:
    """Nearly circular orbits, a little tilted, each a quarter wider than the last."""
    p, q = [0.0] * 3, [0.0] * 3
    for body, mass in enumerate(masses(count)[1:]):
        radius, cosine, sine = 1.25 ** body, math.cos(2 * body), math.sin(2 * body)
        q += [radius * cosine, radius * sine, 0]
        p += [mass / math.sqrt(radius) * part for part in (-sine, cosine, sine / 50)]
    return p + q


def equations(count: int) -> dict[str, Any]:
    m, bodies = masses(count), range(count)
    kinetic = [f"(px{a}^2+py{a}^2+pz{a}^2)/{2 * m[a]!r}" for a in bodies]
    potential = [f"{m[a] * m[b]!r}/sqrt((x{a}-x{b})^2+(y{a}-y{b})^2+(z{a}-z{b})^2)"
                 for a in bodies for b in range(a)]
    positions = [f"{axis}{a}" for a in bodies for axis in "xyz"]
    return {"p": ["p" + name for name in positions], "q": positions,
            "hamiltonian": "-".join(["+".join(kinetic), *potential])}


def compile_seconds(source: Path, **settings: Any) -> float:
    """The CPU time of a first call, with the compiler's."""
    def used() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    began = used()
    glint.run(source, **settings, step=0.1, steps=1)
    return used() - began


def run_seconds(source: Path, step: float, steps: int, **settings: Any) -> float:
    setup = setup_seconds(source, **settings)
    began = time.process_time()
    glint.run(source, **settings, step=step, steps=steps, samples=100)
    return time.process_time() - began - setup


def compare(folder: Path, count: int) -> None:
    sources = [folder / f"planets{count}.json", folder / f"planets{count}.c"]
    sources[0].write_text(json.dumps(equations(count)))
    sources[1].write_text(f"#define BODIES {count}\n{PLUGIN.read_text()}")
    y0 = start(count)
    typed, written = (compile_seconds(source, y0=y0, method="gauss16") for source in sources)
    print_row(str(count), "compiling", f"{typed:.3g} s", f"{written:.3g} s",
              f"{typed / written:.2f}")
    for method, step, steps in RUNS:
        ends = [glint.run(source, y0=y0, method=method, step=step, steps=10).summary["y"]
                for source in sources]
        np.testing.assert_allclose(ends[0], ends[1], rtol=1e-6)
        typed, written = race([
            functools.partial(run_seconds, source, step, steps * 16 ** 2 // count ** 2, y0=y0,
                              method=method) for source in sources])
        print_row(str(count), f"`{method}`", f"{typed:.3g} s", f"{written:.3g} s",
                  f"**{typed / written:.2f}**")


def main() -> None:
    print_heading("Bodies", "Work", "Equations file", "Plugin", "Ratio")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CACHE_HOME"] = folder
        for count in (16, 32):
            compare(Path(folder), count)


if __name__ == "__main__":
    main()
