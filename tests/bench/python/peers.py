"""glint against heyoka and REBOUND, each at its best settings for one relative energy error.

The variable ROW may name the rows to run, and then every trial is shown. The peers are installed
into ./peers, unless GLINT_PEERS names an environment that has them."""
import dataclasses
import functools
import importlib
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Callable, Optional, Sequence

from contest import Ladder, Trial, print_heading, print_row, race, search
from with_glint import fixed_steps
from with_heyoka import heyoka
from with_rebound import ias15, whfast
from works import DOUBLE_PENDULUM, HENON_HEILES, KEPLER, SOLAR_SYSTEM, Work

Entrant = Callable[[Work], Sequence[Ladder]]


@dataclasses.dataclass(frozen=True)
class Row:
    title: str
    work: Work
    peers: Sequence[Entrant] = (heyoka,)
    ours: Entrant = fixed_steps


ROWS = {
    "kepler": Row("`kepler`, T = 1e5", Work(KEPLER, 1e5, 2e-13)),
    "henon-heiles": Row("`henon-heiles`, T = 2e5", Work(HENON_HEILES, 2e5, 2e-13)),
    "henon-heiles-loose": Row("`henon-heiles`, T = 2e5", Work(HENON_HEILES, 2e5, 1e-8)),
    "double-pendulum": Row("`double-pendulum`, T = 1e4", Work(DOUBLE_PENDULUM, 1e4, 5e-12)),
    "solar-system": Row("`outer-solar-system`, T = 1e7", Work(SOLAR_SYSTEM, 1e7, 2e-13),
                        (heyoka, ias15, whfast)),
    "solar-system-loose": Row("`outer-solar-system`, T = 1e7", Work(SOLAR_SYSTEM, 1e7, 1e-8),
                              (whfast,)),
    "henon-heiles-ensemble": Row("1024 Hénon-Heiles orbits, T = 500",
                                 Work(HENON_HEILES, 500, 1e-13, 1024, (0, 0.2, 0.41))),
    "double-pendulum-ensemble": Row("1024 double pendulums, T = 50",
                                    Work(DOUBLE_PENDULUM, 50, 2e-13, 1024, (2, 2.5, 3.14))),
}

PACKAGES = ["heyoka.py=7", "rebound=5", "numpy"]


def find_peers() -> Optional[Path]:
    """The environment that has them, or None after a message."""
    named = os.environ.get("GLINT_PEERS")
    folder = Path(named or "peers").absolute()
    if (folder / "bin/python").exists():
        return folder
    if named:
        sys.exit(f"GLINT_PEERS names {folder}, which has no bin/python")
    if not shutil.which("micromamba"):
        print("heyoka and REBOUND are skipped: they come from conda-forge, and there is no "
              "micromamba. Install it, or set GLINT_PEERS to an environment that has them.")
        return None
    print(f"Installing heyoka and REBOUND into {folder}", file=sys.stderr)
    command = ["micromamba", "create", "--yes", "--quiet", "--prefix", str(folder),
               "--override-channels", "--channel", "conda-forge", *PACKAGES]
    if subprocess.run(command, stdout=sys.stderr).returncode:
        sys.exit(f"`{' '.join(command)}` failed")
    return folder


def short(number: float) -> str:
    return f"{number:.1e}".replace("e-0", "e-").replace(".0e", "e")


def show_trial(work: Work, trial: Trial) -> None:
    print(f"    {trial.outcome.seconds:8.4f} s  {trial.outcome.error:8.1e}  {work.orbits} to "
          f"{work.until:g}: {trial.label}", file=sys.stderr)


def seconds_of(trial: Trial, work: Work) -> float:
    return trial.again(work).seconds


def run_row(row: Row, verbose: bool) -> None:
    work, entrants = row.work, [row.ours, *row.peers]
    found = [search(work, entrant(work), show_trial if verbose else lambda *_: None)
             for entrant in entrants]
    medians = iter(race([functools.partial(seconds_of, trial, work) for trial in found if trial]))
    seconds = [next(medians) if trial else None for trial in found]
    cells = [f"{time:.3g} s; {trial.label}" if trial else "no setting reaches it"
             for trial, time in zip(found, seconds)]
    errors = [short(trial.outcome.error) + " (missed)" * (trial.outcome.error > work.target)
              if trial else "none" for trial in found]
    for peer, time in enumerate(seconds[1:], 1):
        print_row(row.title, short(work.target), cells[0],
                  cells[peer] if time else f"{entrants[peer].__name__}: {cells[peer]}",
                  f"**{time / seconds[0]:.2f}**" if time and seconds[0] else "",
                  f"{errors[0]}, {errors[peer]}")


def main(rows: dict[str, Row]) -> None:
    names = os.environ.get("ROW", "").split()
    if not set(names) <= set(rows):
        sys.exit("ROW is one or more of " + ", ".join(rows))
    folder = find_peers()
    if not folder:
        return
    if not folder.samefile(sys.prefix):
        python = str(folder / "bin/python")
        os.execv(python, [python, *sys.argv])
    versions = [importlib.import_module(name).__version__ for name in ("heyoka", "rebound")]
    print("heyoka {}, with `fast_math`, and REBOUND {}. A ratio is the peer's CPU time over "
          "glint's.\n".format(*versions))
    print_heading("Work", "Error", "glint", "Peer", "Ratio", "Errors reached")
    for name in names or rows:
        run_row(rows[name], verbose=bool(names))


if __name__ == "__main__":
    main(ROWS)
