"""Integrates ordinary differential equations with general linear methods.

    orbit = glint.run("kepler", method="gauss16", step=0.1, until=100, param={"e": 0.3})
    orbit["t"], orbit["q1"], orbit.summary["invariants"]["H"]["max_error"]

Each function is the program's command of that name. Its keywords are the long options, which
`glint COMMAND --help` lists, with `_` for `-` and `from_` for `--from`. A problem or a method is
a name, a path, or a dict with the keys of its JSON file. `progress(done, total)` is called now and
then, in the caller's thread.
"""
import os
from typing import Any, Mapping, Optional, Union, overload

from ._result import Doubt, Error, Note, Result
from ._study import Progress, conduct

__version__ = "1.0.0"
__all__ = ["run", "ensemble", "periodic", "compare", "analyze", "optimize", "verify", "resume",
           "Result", "Error", "Doubt", "Note"]

_Path = Union[str, "os.PathLike[str]"]
_Source = Union[_Path, Mapping[str, Any]]


def run(problem: _Source, *, progress: Optional[Progress] = None, **settings: Any) -> Result:
    """Integrates one orbit. A row is a sample, a time of `at`, or a crossing of `section`."""
    return conduct("run", problem, settings, progress)


def ensemble(problem: _Source, *, progress: Optional[Progress] = None, **settings: Any) -> Result:
    """Integrates the orbits of `sweep` or `initial`. A row is an orbit, or a crossing."""
    return conduct("ensemble", problem, settings, progress)


def periodic(problem: _Source, **settings: Any) -> Result:
    """Refines the orbit that `y0` and `period` guess at. The rows go once round it."""
    return conduct("periodic", problem, settings, None)


def compare(problem: _Source, *, progress: Optional[Progress] = None, **settings: Any) -> Result:
    """Runs each method in the list `method`. A row is a run."""
    return conduct("compare", problem, settings, progress)


def resume(path: _Path, *, progress: Optional[Progress] = None, **settings: Any) -> Result:
    """Goes on with a run or an ensemble, and gives the rows from its checkpoint on.

    A run that has ended was saved before its last rows, so those come again.
    """
    return conduct("resume", path, settings, progress)


@overload
def analyze(method: _Source, *, sweep: None = None, **settings: Any) -> dict[str, Any]: ...


@overload
def analyze(method: _Source, *, sweep: Union[str, Mapping[str, Any]],
            progress: Optional[Progress] = None, **settings: Any) -> Result: ...


def analyze(method: _Source, *, progress: Optional[Progress] = None,
            **settings: Any) -> Union[dict[str, Any], Result]:
    """A method's order, symmetry, parasitism and stability, as `glint analyze --json` has them.

    With `sweep`, it gives a `Result` in which a row is a member of the family.
    """
    result = conduct("analyze", method, settings, progress)
    return result if result.columns else result.summary


def optimize(family: _Source, *, progress: Optional[Progress] = None,
             **settings: Any) -> dict[str, Any]:
    """The `parameters` with the least `error_norm`. The `document` will do as a method."""
    return conduct("optimize", family, settings, progress).summary


def verify(problem: _Source, **settings: Any) -> dict[str, Any]:
    """Checks a problem's derivatives and invariants. A fault is told in the result, not raised."""
    return conduct("verify", problem, settings, None).summary
