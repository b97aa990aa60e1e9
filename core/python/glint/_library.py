"""Finds libglint, and declares the studies of glint.h."""
import ctypes
import functools
import os
import shutil
import subprocess
import sysconfig
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any, Iterator

from ._result import FAILED, Error

SONAME = "libglint.so.0"

ProgressHandler = ctypes.CFUNCTYPE(None, c_void_p, c_double, c_double)


class CError(ctypes.Structure):
    _fields_ = [("status", c_int), ("message", ctypes.c_char * 4096)]


class CWarning(ctypes.Structure):
    _fields_ = [("kind", c_char_p), ("message", c_char_p), ("doubtful", c_int)]


class CObserver(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("data", c_void_p), ("on_row", c_void_p),
                ("on_progress", ProgressHandler), ("on_warning", c_void_p)]


# The result's type, then the arguments'.
_PROTOTYPES: dict[str, list[Any]] = {
    "glint_study_new": [c_void_p, c_char_p, c_char_p, POINTER(CError)],
    "glint_study_set": [c_int, c_void_p, c_char_p, c_char_p, POINTER(CError)],
    "glint_study_set_array": [c_int, c_void_p, c_char_p, c_void_p, c_size_t, c_size_t,
                              POINTER(c_char_p), POINTER(CError)],
    "glint_study_observe": [None, c_void_p, POINTER(CObserver)],
    "glint_study_run": [c_int, c_void_p, POINTER(CError)],
    "glint_study_cancel": [None, c_void_p],
    "glint_study_columns": [c_size_t, c_void_p],
    "glint_study_column_name": [c_char_p, c_void_p, c_size_t],
    "glint_study_rows": [c_size_t, c_void_p],
    "glint_study_values": [POINTER(c_double), c_void_p],
    "glint_study_text": [c_char_p, c_void_p, c_size_t, c_size_t],
    "glint_study_summary": [c_char_p, c_void_p],
    "glint_study_warnings": [POINTER(CWarning), c_void_p],
    "glint_study_free": [None, c_void_p],
}


def _likely_folders() -> Iterator[Path]:
    program = shutil.which("glint")
    if program:
        beside = Path(program).resolve().parent
        yield beside / ".libs"
        for name in "lib", "lib64", f"lib/{sysconfig.get_config_var('MULTIARCH')}":
            yield beside.parent / name
    if shutil.which("pkg-config"):
        answer = subprocess.run(["pkg-config", "--variable=libdir", "glint"], capture_output=True)
        if answer.returncode == 0:
            yield Path(os.fsdecode(answer.stdout.rstrip(b"\n"))).absolute()


def _candidates() -> Iterator[str]:
    chosen = os.environ.get("GLINT_LIBRARY")
    installed_with = Path(__file__).with_name("libdir")  # written by `make install`
    if chosen:
        yield os.path.realpath(chosen)
    elif installed_with.exists():
        yield os.path.join(os.fsdecode(installed_with.read_bytes().rstrip(b"\n")), SONAME)
    else:
        yield from (str(path / SONAME) for path in _likely_folders() if (path / SONAME).exists())
        yield SONAME


@functools.cache
def library() -> ctypes.CDLL:
    faults = []
    for path in _candidates():
        try:
            loaded = ctypes.CDLL(path)
            for name, (result, *arguments) in _PROTOTYPES.items():
                function = getattr(loaded, name)
                function.restype, function.argtypes = result, arguments
            return loaded
        except OSError as fault:
            faults.append(str(fault))
        except AttributeError:
            faults.append(f"{path} is too old, or is not libglint")
    raise Error(f"libglint cannot be loaded ({'; '.join(faults)}). Install glint and put the "
                "program on PATH, or set GLINT_LIBRARY to the path of libglint.so", FAILED)
