"""What a study gives back: a result, warnings, or an error."""
import contextlib
from typing import Any, Iterator, Mapping, Optional, Union

from numpy.typing import NDArray

FAILED, BAD_INPUT = 1, 2


class _Warning(UserWarning):
    def __init__(self, message: str, kind: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.kind = kind


class Doubt(_Warning):
    """A warning that casts doubt on the numbers. It has a `kind` and a `message`."""

    __module__ = "glint"


class Note(_Warning):
    """A warning that casts no doubt on the numbers. It has a `kind` and a `message`."""

    __module__ = "glint"


class Result(Mapping[str, NDArray[Any]]):
    """The columns of the program's file, by name, with its `summary` and `warnings`."""

    __module__ = "glint"

    def __init__(self, arrays: dict[str, NDArray[Any]], summary: dict[str, Any],
                 warnings: list[Union[Doubt, Note]]) -> None:
        self._arrays = arrays
        self.summary = summary
        self.warnings = warnings

    @property
    def columns(self) -> list[str]:
        return list(self._arrays)

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._arrays:
            raise KeyError(f"no column is named {name!r}; there are {self._listing()}")
        return self._arrays[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        rows = len(next(iter(self._arrays.values()), ()))
        kinds = ", ".join(dict.fromkeys(warning.kind for warning in self.warnings))
        return (f"<glint.Result: {rows} row{'' if rows == 1 else 's'} of {self._listing()}"
                f"{'; warnings: ' if kinds else ''}{kinds}>")

    def _listing(self) -> str:
        names = self.columns
        if len(names) > 16:
            names[8:-4] = [f"... {len(names) - 12} more ..."]
        return ", ".join(names) or "no columns"


class Error(Exception):
    """A failure, with the program's `message` and exit `status`, and the `result` so far."""

    __module__ = "glint"

    def __init__(self, message: str, status: int = BAD_INPUT,
                 result: Optional[Result] = None) -> None:
        super().__init__(message)
        self.message = message
        self.status = status
        self.result = Result({}, {}, []) if result is None else result


@contextlib.contextmanager
def blaming(place: str) -> Iterator[None]:
    """Puts the place of a bad value in front of the message."""
    try:
        yield
    except Error as fault:
        raise Error(f"{place}: {fault}") from None
