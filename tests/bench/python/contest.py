"""Finds a program's fastest settings that are accurate enough, and races programs."""
import dataclasses
import math
import statistics
import time
from typing import Callable, Optional, Sequence

from works import Work


@dataclasses.dataclass(frozen=True)
class Outcome:
    seconds: float  # of CPU time, without compiling and setting up
    error: float


FAILED = Outcome(math.inf, math.inf)


@dataclasses.dataclass(frozen=True)
class Ladder:
    """Settings that differ in one number, from the fastest to the most accurate."""
    label: str  # with a field for the number
    rungs: Sequence[float]
    run: Callable[[Work, float], Outcome]
    guess: int  # the rung to try first
    variants: Sequence["Ladder"] = ()  # costly to prepare, so tried only near the rung that wins


@dataclasses.dataclass(frozen=True)
class Trial:
    ladder: Ladder
    rung: int
    outcome: Outcome

    @property
    def label(self) -> str:
        return self.ladder.label.format(self.ladder.rungs[self.rung])

    def again(self, work: Work) -> Outcome:
        return self.ladder.run(work, self.ladder.rungs[self.rung])


Log = Callable[[Work, Trial], None]

SHORTLIST = 1.25  # times the best, within which settings get a trial on the whole work
HOPELESS = 2.0  # times the best, at which a ladder is given up
RETRIES = 5  # the rungs to climb where the whole work has a larger error than its part


def _seconds(trial: Trial) -> float:
    return trial.outcome.seconds


def _try(work: Work, ladder: Ladder, rung: int, log: Log) -> Trial:
    trial = Trial(ladder, rung, ladder.run(work, ladder.rungs[rung]))
    log(work, trial)
    return trial


def _lowest_rung(work: Work, ladder: Ladder, limit: float, log: Log) -> Optional[Trial]:
    """Strides away from the guess, and then bisects. Gives up on passing `limit` seconds."""
    bad, good, found = -1, len(ladder.rungs), None
    rung, stride = ladder.guess, 1
    while good - bad > 1:
        trial = _try(work, ladder, rung, log)
        if trial.outcome.error <= work.target:
            good, found = rung, trial
        elif limit < trial.outcome.seconds < math.inf:
            return None
        else:
            bad = rung
        if bad < 0:
            rung = max(good - stride, 0)
        else:
            rung = (bad + good) // 2 if found else min(bad + stride, good - 1)
        stride *= 2
    return found


def _quickest(work: Work, trial: Trial) -> Trial:
    """The least of three times, since noise only ever adds."""
    seconds = min(trial.outcome.seconds, *(trial.again(work).seconds for _ in range(2)))
    return dataclasses.replace(trial, outcome=Outcome(seconds, trial.outcome.error))


def _hopes(part: Work, ladders: Sequence[Ladder], log: Log) -> list[Trial]:
    """Each ladder's lowest rung that is accurate enough, the fastest first."""
    hopes: list[Trial] = []
    for ladder in ladders:
        limit = HOPELESS * min(map(_seconds, hopes), default=math.inf)
        found = _lowest_rung(part, ladder, limit, log)
        if found:
            hopes.append(_quickest(part, found))
    return sorted(hopes, key=_seconds)


def _climb(work: Work, hopes: Sequence[Trial], log: Log) -> list[Trial]:
    """Trials on the whole work, whose error is often larger than its part's."""
    trials: list[Trial] = []
    best = bar = math.inf  # the least seconds on the whole work, and what that is on the part
    for hope in hopes:
        if _seconds(hope) > SHORTLIST * bar:
            break
        first = len(trials)
        for rung in range(hope.rung, len(hope.ladder.rungs))[:1 + RETRIES]:
            trials.append(_try(work, hope.ladder, rung, log))
            seconds = _seconds(trials[-1])
            if trials[-1].outcome.error <= work.target and seconds < best:
                best, bar = seconds, _seconds(hope) * max(1, seconds / _seconds(trials[first]))
            if best <= seconds < math.inf:
                break
    return trials


def _fit(work: Work, trials: Sequence[Trial]) -> list[Trial]:
    """Those that reach the target or, if none does, are within twice the least error."""
    least = min((trial.outcome.error for trial in trials), default=math.inf)
    allowed = work.target if least <= work.target else 2 * least
    return [trial for trial in trials if trial.outcome.error <= allowed < math.inf]


def search(work: Work, ladders: Sequence[Ladder], log: Log) -> Optional[Trial]:
    """The fastest settings. None if all miss the target even on the shortened work."""
    fit = _fit(work, _climb(work, _hopes(work.shortened(), ladders, log), log))
    if not fit:
        return None
    winner = min(fit, key=_seconds)
    for variant in winner.ladder.variants:
        for rung in range(winner.rung, -1, -1):
            fit.append(_try(work, variant, rung, log))
            if fit[-1].outcome.error > work.target:
                break
    fit = _fit(work, fit)
    close = [trial for trial in fit if _seconds(trial) <= SHORTLIST * min(map(_seconds, fit))]
    return min((_quickest(work, trial) for trial in close), key=_seconds) if close[1:] else close[0]


def race(runners: Sequence[Callable[[], float]], patience: float = 4) -> list[float]:
    """The median of each one's seconds, over 3 to 15 rounds in which they take turns."""
    rounds: list[list[float]] = []
    end = time.process_time() + patience
    while len(rounds) < 3 or len(rounds) % 2 == 0 or len(rounds) < 15 and time.process_time() < end:
        rounds.append([runner() for runner in runners])
    return [statistics.median(seconds) for seconds in zip(*rounds)]


def print_row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def print_heading(*cells: str) -> None:
    print_row(*cells)
    print("|---" * len(cells) + "|", flush=True)
