"""Python's values, as the text and the arrays that the library takes.

A value's type decides its form, so most settings need nothing here.
"""
import decimal
import json
import math
import numbers
import os
from typing import Any, Callable, Iterator, Mapping, NamedTuple, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from . import _symbolic
from ._result import Error, blaming

_SKIPPED = 3.0  # the code of that status
_TAKES_METHOD = {"method", "reference"}  # where a dict is a file's JSON, not NAME=VALUE
_TAKES_LABELS = {"y0", "param", "initial"}
_TAKES_EQUATION = {"section", "stop", "level"}
_TAKES_ROW = {"y0", "at"}
_TAKES_TABLE = {"initial"}
_TAKES_PAIRS = {"axes"}
_TAKES_LISTS = {"param"}
_TAKES_ENDS = {"sweep", "bounds"}
_TAKES_RANGE = {"xrange", "yrange", "crange"}
_TAKES_COMPLEX = {"diagonal"}
_REPEATS = {"param", "sweep", "bounds", "show", "stop", "section", "level"}


class Table(NamedTuple):
    values: NDArray[np.float64]  # C-contiguous, in rows and columns
    names: Optional[list[bytes]] = None


def encoded(text: str) -> bytes:
    if "\0" in text:
        raise Error("text cannot hold a NUL character")
    try:
        return text.encode("utf-8", "surrogateescape")
    except UnicodeError:
        raise Error(f"{text[:60]!r} is not valid Unicode") from None


def _is_path(value: object) -> bool:
    return isinstance(value, (str, bytes, os.PathLike))


def _labelled(value: Any) -> Any:
    """A named tuple, a structured array or a pandas Series indexed by names becomes a dict."""
    if hasattr(value, "_asdict"):
        return value._asdict()
    if getattr(getattr(value, "dtype", None), "names", None):
        return {name: value[name] for name in value.dtype.names}
    if hasattr(value, "tolist") and hasattr(value, "keys") and any(
            isinstance(key, str) or _symbolic.is_expression(key) for key in value.keys()):
        return dict(value.items())
    return value


def _plain(value: Any) -> Any:
    """Arrays, matrices and sequences become lists, and NumPy's scalars become Python's."""
    if _symbolic.is_matrix(value):
        return list(value) if 1 in value.shape else value.tolist()
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(value) if isinstance(value, (tuple, range)) else value


def _word(value: Any) -> str:
    """One name, path, number or expression."""
    value = _plain(value)
    if _is_path(value):
        text = os.fsdecode(value)
        encoded(text)
        return text
    if _symbolic.is_expression(value):
        return _symbolic.printed(value)
    if isinstance(value, bool) or not isinstance(value, (numbers.Real, decimal.Decimal)):
        raise Error(f"expected a number or text, not {type(value).__name__} {value!r:.60}")
    if not isinstance(value, numbers.Rational) and not math.isfinite(value):
        raise Error(f"{value} is not a finite number")
    return repr(float(value)) if isinstance(value, float) else str(value)


def _complex_word(value: Any) -> str:
    """Only for where `i` is the imaginary unit: in a problem it may be a name."""
    value = _plain(value)
    if isinstance(value, complex):
        return _word(value.real) + (f" + {_word(value.imag)}*i" if value.imag else "")
    return _word(_symbolic.with_unit_named(value) if _symbolic.is_expression(value) else value)


def _document(value: Any, spell: Callable[[Any], str]) -> Any:
    value = _plain(_labelled(value))
    if isinstance(value, Mapping):
        members = {}
        for key, member in value.items():
            with blaming(name := _word(key)):
                members[name] = _document(member, spell)
        if len(members) < len(value):
            raise Error(f"two of the keys {list(value)!r:.200} have the same name")
        return members
    if isinstance(value, list):
        return [_document(item, spell) for item in value]
    if value is None or isinstance(value, bool):
        return value
    word = spell(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    return value if isinstance(value, float) else word


def source(value: Any, is_method: bool) -> bytes:
    """A problem, a method or a checkpoint: its name, its path or the text of its file."""
    if isinstance(value, Mapping):
        document = _document(value, _complex_word if is_method else _word)
        return encoded(json.dumps(document, ensure_ascii=False))
    if not _is_path(value):
        raise Error(f"expected a name, a path or a dict, not {type(value).__name__}")
    return encoded(_word(value))


def _reals(value: Any) -> NDArray[np.float64]:
    if isinstance(value, np.ma.MaskedArray) and np.any(value.mask):
        raise Error("some of the numbers are masked")
    try:
        array = np.asarray(value)
        if array.dtype.kind not in "iufO":
            raise TypeError(f"these are of type {array.dtype}")
        array = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as fault:
        raise Error(f"expected an array of real numbers: {fault}") from None
    return array


def _numbers(value: Any) -> NDArray[np.float64]:
    array = _reals(value)
    if not np.isfinite(array).all():
        place = np.argwhere(~np.isfinite(np.atleast_1d(array)))[0].tolist()
        raise Error(f"the entry {place} is not a finite number")
    return array


def _is_text(column: Any) -> bool:
    if isinstance(column, (str, bytes)):
        return False
    cells = np.asarray(column, dtype=object) if isinstance(column, list) else np.asarray(column)
    return cells.size > 0 and all(isinstance(cell, (str, bytes)) for cell in cells.flat)


def _column(name: str, cells: Any) -> NDArray[np.float64]:
    """As in an npy file. The library refuses what is not finite, in a column that it needs."""
    if not _is_text(cells):
        return _reals(cells)
    skipped = [name == "status" and cell == "skipped" for cell in np.asarray(cells).flat]
    return np.where(skipped, _SKIPPED, np.nan)


def _by_column(rows: Sequence[Any]) -> Any:
    """Rows with labels become a dict of columns; others stay as they are."""
    records = [row for row in map(_labelled, rows) if isinstance(row, Mapping)]
    if not records:
        return rows
    if len(records) < len(rows) or any(row.keys() != records[0].keys() for row in records):
        raise Error("the rows do not all have the same labels")
    return {name: [row[name] for row in records] for name in records[0]}


def _table(value: Any) -> Table:
    if isinstance(value, (list, tuple)):
        value = _by_column(value)
    if not hasattr(value, "items"):
        rows = _numbers(value)
        if rows.ndim != 2:
            raise Error(f"expected an orbit a row, not an array of shape {rows.shape}")
        return Table(np.ascontiguousarray(rows))
    names, columns = [], []
    for name, column in value.items():
        names.append(_word(name))
        with blaming(names[-1]):
            columns.append(_column(names[-1], column))
    shapes = {column.shape for column in columns if column.ndim}
    if not columns or len(shapes) > 1 or any(len(shape) > 1 for shape in shapes):
        found = ", ".join(f"{name} {column.shape}" for name, column in zip(names, columns))
        raise Error(f"expected flat columns of one length, but found {found or 'none'}")
    rows = np.column_stack(np.broadcast_arrays(*columns))
    return Table(np.ascontiguousarray(rows), [encoded(name) for name in names])


def _member(setting: str, value: Any) -> str:
    """What follows NAME= for an entry of a dict."""
    if not isinstance(items := _plain(value), list):
        return _word(items)
    if setting in _TAKES_LISTS:
        return f"[{','.join(map(_word, items))}]"
    if setting not in _TAKES_ENDS:
        raise Error("expected one value, not a list")
    if setting == "sweep" and not isinstance(value, tuple):
        raise Error("expected a tuple (from, to, count), not a list; an ensemble takes lists of "
                    "values as initial=")
    return ":".join(map(_word, items))


def _listed(setting: str, items: list[Any]) -> Iterator[Union[bytes, Table]]:
    if setting in _REPEATS:
        yield from (encoded(_word(item)) for item in items)
    elif setting in _TAKES_PAIRS and all(isinstance(_plain(item), list) for item in items):
        yield from (encoded(",".join(map(_word, _plain(pair)))) for pair in items)
    elif setting in _TAKES_ROW and set(map(type, items)) <= {int, float}:
        yield Table(_numbers(items).reshape(1, -1))
    elif setting in _TAKES_RANGE:
        yield encoded(":".join("" if end is None else _word(end) for end in items))
    else:
        yield encoded(",".join(map(_word, items)))


def arguments(command: str, setting: str, value: Any) -> Iterator[Union[None, bytes, Table]]:
    """What follows each repetition of the option on a command line; None is a bare flag."""
    if setting in _TAKES_LABELS:
        value = _labelled(value)
    if setting in _TAKES_EQUATION and isinstance(value, bool):
        raise Error(f"expected an equation, not {value}; in SymPy, write Eq(x, 0) for x == 0")
    if value is None or isinstance(value, (bool, np.bool_)):
        yield from [None] if value else []
    elif setting in _TAKES_TABLE and not _is_path(value):
        yield _table(value)
    elif setting in _TAKES_METHOD:
        methods = _plain(value)
        several = isinstance(methods, list) and (command, setting) == ("compare", "method")
        for method in (methods or [""]) if several else [methods]:
            yield source(method, is_method=True)
    elif isinstance(value, Mapping):
        if setting == "at":
            raise Error("expected a list of numbers, in order, not a dict")
        for key, member in value.items():
            with blaming(name := _word(key)):
                text = _member(setting, member)
            yield encoded(f"{name}={text}")
    elif setting in _TAKES_COMPLEX:
        entries = items if isinstance(items := _plain(value), list) else [items]
        yield encoded(",".join(map(_complex_word, entries)))
    elif isinstance(items := _plain(value), list):
        yield from _listed(setting, items)
    else:
        yield encoded(_word(items))
