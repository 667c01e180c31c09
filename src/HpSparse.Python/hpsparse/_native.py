"""hpsparse.h, for ctypes. Every call through it releases the GIL."""
import ctypes
import os
from collections.abc import Callable
from ctypes import POINTER, c_char_p, c_double, c_int, c_int32, c_int64, c_size_t, c_void_p
from typing import Any

import numpy as np

TYPES: dict[Any, int] = {np.dtype(np.float32): 1, np.dtype(np.float64): 2, np.dtype(np.complex64): 3, np.dtype(np.complex128): 4}
FORMS = {"picture": 1, "recording": 2, "tones": 3}
STATUSES = (
    "None", "Exact", "Converged", "IterationLimit", "TimeLimit", "Cancelled", "Diverged", "InvalidInput", "InvalidWeights", "NoMeasurements"
)


class Sized(ctypes.Structure):
    """A struct that starts with its size."""

    def __init__(self, **members: Any) -> None:
        super().__init__(ctypes.sizeof(self), **members)


def _members(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


def _arrays(names: str) -> list[tuple[str, Any]]:
    return [member for name in names.split() for member in ((name, c_void_p), (f"{name}_length", c_size_t))]


class Options(Sized):
    _fields_ = [
        ("size", c_size_t),
        *_members(POINTER(c_double), "noise tolerance"),
        *_arrays("groups"),
        *_members(c_int32, "sparsity max_iterations intercept non_negative real_signal joint_signals"),
        *_members(c_int32, "form height width colours separate threads"),
        ("concurrency", c_size_t),
    ]


class Control(Sized):
    _fields_ = [
        ("size", c_size_t),
        ("time_limit", POINTER(c_double)),
        ("token", c_void_p),
        *_arrays("weights deviation probability outliers"),
        ("clip_level", c_double),
        *_members(c_int32, "allow_outliers warm_start"),
    ]


class Outcome(Sized):
    """hpsparse_result"""

    _fields_ = [
        ("size", c_size_t),
        *_members(c_int32, "status iterations"),
        ("support_size", c_int64),
        *_members(c_double, "relative_residual noise_level estimated_error intercept imaginary_intercept"),
    ]


class ToneOptions(Sized):
    _fields_ = [("size", c_size_t), *_members(POINTER(c_double), "min_frequency max_frequency"), ("snapshots", c_size_t)]


class Tone(Sized):
    _fields_ = [("size", c_size_t), *_members(c_double, "frequency amplitude phase frequency_deviation")]


class EchoOutcome(Sized):
    """hpsparse_echo_result"""

    _fields_ = [("size", c_size_t), ("skipped_samples", c_int64), ("clock_drift_ppm", c_double)]


class CallbackError(RuntimeError):
    """A product failed. Its operator holds the exception."""


Product = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p, c_void_p)

library = ctypes.CDLL(os.path.join(os.path.dirname(__file__), "lib", "libhpsparse.so"))
library.hpsparse_version.restype = library.hpsparse_instruction_set.restype = library.hpsparse_last_error.restype = c_char_p

_EXCEPTIONS = {1: ValueError, 2: MemoryError, 3: CallbackError, 5: OSError}


def _last_error() -> str:
    return str(library.hpsparse_last_error(), errors="replace")


def _function(name: str, *parameters: Any) -> Callable[..., None]:
    function = getattr(library, f"hpsparse_{name}")
    function.argtypes = parameters

    def call(*arguments: Any) -> None:
        if code := function(*arguments):
            raise _EXCEPTIONS.get(code, RuntimeError)(_last_error())

    return call


_MATRIX = c_int, c_size_t, c_size_t
_ARRAY = c_void_p, c_size_t
_OPTIONS, _CONTROL, _OUTCOME, _HANDLE = POINTER(Options), POINTER(Control), POINTER(Outcome), POINTER(c_void_p)

free = _function("free", c_void_p)
create_token = _function("create_token", _HANDLE)
cancel = _function("cancel", c_void_p)
prepare_dense = _function("prepare_dense", *_MATRIX, *_ARRAY, _OPTIONS, _HANDLE)
prepare_sparse = _function("prepare_sparse", *_MATRIX, c_void_p, c_void_p, *_ARRAY, _OPTIONS, _HANDLE)
prepare_callbacks = _function("prepare_callbacks", *_MATRIX, Product, Product, c_void_p, _OPTIONS, _HANDLE)
solve = _function("solve", c_void_p, *_ARRAY, *_ARRAY, _CONTROL, _OUTCOME)
solve_batch = _function("solve_batch", c_void_p, c_size_t, *_ARRAY, *_ARRAY, _CONTROL, _OUTCOME)
fill = _function("fill", c_int, *_ARRAY, _OPTIONS, _CONTROL, _OUTCOME)
find_tones = _function("find_tones", c_int, c_void_p, c_void_p, *_ARRAY, POINTER(ToneOptions), _CONTROL, POINTER(Tone), c_size_t, _OUTCOME)
prepare_echo_canceller = _function("prepare_echo_canceller", c_int, c_size_t, c_void_p, _HANDLE)
remove_echo = _function("remove_echo", c_void_p, c_void_p, c_void_p, *_ARRAY, POINTER(EchoOutcome))
echo_weights = _function("echo_weights", c_void_p, *_ARRAY)


def chosen_build() -> str:
    name: bytes | None = library.hpsparse_instruction_set()
    if name is None:
        raise ImportError(_last_error())
    return name.decode()


def optional(value: float | None) -> Any:
    """A pointer to a double, which keeps it alive, or null."""
    return None if value is None else ctypes.pointer(c_double(value))


def structs(kind: type[Sized], count: int) -> Any:
    """An array for the library to fill."""
    array = (kind * count)()
    if count:
        array[0].size = ctypes.sizeof(kind)
    return array


_forks = 0


def _count_fork() -> None:
    global _forks
    _forks += 1


os.register_at_fork(after_in_child=_count_fork)


class Handle:
    """Owns an object of the library's, which `make` writes to its last argument."""

    def __init__(self, make: Callable[..., None], *arguments: Any) -> None:
        self.pointer = c_void_p()
        self._forks = _forks
        make(*arguments, self.pointer)

    @property
    def is_inherited(self) -> bool:
        """The library refuses such a handle."""
        return self._forks != _forks

    def __del__(self, free: Callable[..., None] = free) -> None:
        free(self.pointer)
