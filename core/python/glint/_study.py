"""One study of glint.h, from its settings to its result."""
import ctypes
import json
import queue
import threading
import warnings
import weakref
from typing import Any, Callable, Mapping, Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _values
from ._library import CError, CObserver, ProgressHandler, library
from ._result import Doubt, Error, Note, Result, blaming

Progress = Callable[[float, float], object]

_STACK_BYTES = 16 << 20  # the parser and the analysis recurse
_POLL_SECONDS = 0.1  # a signal that goes to another thread does not wake this one
_PATIENCE_SECONDS = 0.7
_starting = threading.Lock()  # the size of new stacks is one setting for the whole process


def _decoded(text: Optional[bytes]) -> str:
    return (text or b"").decode("utf-8", "replace")


def _start(thread: threading.Thread) -> None:
    with _starting:
        usual = threading.stack_size(_STACK_BYTES)
        try:
            thread.start()
        finally:
            threading.stack_size(usual)


class _Study:
    """The C study is freed with the last reference to this, which may be its thread's."""

    def __init__(self, command: str, operand: bytes) -> None:
        self.c = library()
        self.command = command
        self.error = CError()
        self.handle = self.c.glint_study_new(command.encode(), operand, self.error)
        if not self.handle:
            raise self.failure()
        weakref.finalize(self, self.c.glint_study_free, self.handle).atexit = False

    def failure(self, result: Optional[Result] = None) -> Error:
        return Error(_decoded(self.error.message), self.error.status, result)

    def set(self, keyword: str, value: Any) -> None:
        setting = keyword.removesuffix("_").replace("_", "-")
        with blaming(keyword):
            name = _values.encoded(setting)
            arguments = list(_values.arguments(self.command, setting, value))
        for argument in arguments:
            if isinstance(argument, _values.Table):
                values, names = argument
                status = self.c.glint_study_set_array(
                    self.handle, name, values.ctypes.data, *values.shape,
                    (ctypes.c_char_p * len(names))(*names) if names else None, self.error)
            else:
                status = self.c.glint_study_set(self.handle, name, argument, self.error)
            if status:
                raise self.failure()

    def run(self, progress: Optional[Progress], saves: bool) -> None:
        """Waits for a thread that makes the call, since Python handles no signal during one.

        Any exception cancels the study. A compilation or an analysis does not heed that, and is
        left to end by itself; Python's exit waits only for a study that `saves` a checkpoint,
        and not if the caller is a daemon, which nothing would interrupt.
        """
        news: queue.SimpleQueue[Optional[tuple[float, float]]] = queue.SimpleQueue()
        ended = threading.Event()

        def work() -> None:
            self.c.glint_study_run(self.handle, self.error)
            ended.set()
            news.put(None)

        if progress:
            self.observer = CObserver(ctypes.sizeof(CObserver), on_progress=ProgressHandler(
                lambda _, done, total: news.put((done, total))))
            self.c.glint_study_observe(self.handle, self.observer)
        daemon = not saves or threading.current_thread().daemon
        try:
            _start(threading.Thread(target=work, name="glint", daemon=daemon))
            _relay(news, progress)
        except BaseException:
            self.c.glint_study_cancel(self.handle)
            ended.wait(_PATIENCE_SECONDS)
            raise

    def arrays(self) -> dict[str, NDArray[Any]]:
        c, handle = self.c, self.handle
        rows, columns = c.glint_study_rows(handle), c.glint_study_columns(handle)
        values = np.empty((columns, rows))
        if rows:
            values.T[:] = np.ctypeslib.as_array(c.glint_study_values(handle), (rows, columns))
        return {_decoded(c.glint_study_column_name(handle, k)):
                values[k] if c.glint_study_text(handle, 0, k) is None else self.texts(k, rows)
                for k in range(columns)}

    def texts(self, column: int, rows: int) -> NDArray[np.str_]:
        cell = self.c.glint_study_text
        return np.array([_decoded(cell(self.handle, row, column)) for row in range(rows)])

    def warnings(self) -> list[Union[Doubt, Note]]:
        found: list[Union[Doubt, Note]] = []
        listed = self.c.glint_study_warnings(self.handle)
        while (entry := listed[len(found)]).kind:
            message, kind = _decoded(entry.message), _decoded(entry.kind)
            found.append(Doubt(message, kind) if entry.doubtful else Note(message, kind))
        return found

    def result(self) -> Result:
        summary = json.loads(_decoded(self.c.glint_study_summary(self.handle)) or "{}")
        return Result(self.arrays(), summary, self.warnings())


def _relay(news: "queue.SimpleQueue[Optional[tuple[float, float]]]",
           progress: Optional[Progress]) -> None:
    """Passes on the latest report, so that a slow `progress` does not fall behind. None ends."""
    latest = None
    while True:
        try:
            report = news.get(timeout=_POLL_SECONDS)
        except queue.Empty:
            continue
        latest = report or latest
        if progress and latest and news.empty():
            progress(*latest)
            latest = None
        if report is None:
            return


def conduct(command: str, operand: Any, settings: Mapping[str, Any],
            progress: Optional[Progress]) -> Result:
    """For the public functions alone: warnings are laid at their caller's door."""
    if progress is not None and not callable(progress):
        raise Error("progress: expected a function of (done, total)")
    study = _Study(command, _values.source(operand, is_method=command in ("analyze", "optimize")))
    for keyword, value in settings.items():
        study.set(keyword, value)
    study.run(progress, saves=command == "resume" or bool(settings.get("checkpoint")))
    result = study.result()
    for warning in result.warnings:
        warnings.warn(warning, stacklevel=3)
    if study.error.status:
        raise study.failure(result)
    return result
