"""Turns what a caller passes into what the library takes. ctypes itself would wrap a large integer round, and read any array as it lies."""
import operator
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _native

Array: TypeAlias = NDArray[Any]
Form: TypeAlias = Literal["picture", "recording", "tones"]


def numbers(values: ArrayLike, name: str) -> Array:
    """An array of numbers, in which masked entries are NaN."""
    array = np.asarray(values)
    if array.dtype == object:
        array = np.array(array.tolist())
    if array.dtype.kind not in "fciub":
        try:
            array = array.astype(np.float64, casting="unsafe" if array.dtype == object else "safe")
        except (TypeError, ValueError) as error:
            raise TypeError(f"{name} must hold numbers: {error}") from None
    if array is not values and np.ma.is_masked(values):  # type: ignore[no-untyped-call]
        array = np.where(np.ma.getmaskarray(values), np.nan, array)  # type: ignore[no-untyped-call]
    return array


def working_type(given: DTypeLike) -> np.dtype[Any]:
    """Single precision stays single, and all else is double."""
    dtype = np.dtype(given)
    if dtype.kind == "c":
        return np.dtype(np.complex64 if dtype.itemsize == 8 else np.complex128)
    return np.dtype(np.float32 if dtype.kind == "f" and dtype.itemsize <= 4 else np.float64)


def laid_out(array: Array, dtype: np.dtype[Any], name: str) -> Array:
    """The array itself if the library can read it in place, and otherwise a copy that it can."""
    if array.dtype == dtype and array.flags.c_contiguous:
        return array
    if array.dtype.kind == "c" and dtype.kind != "c":
        raise TypeError(f"{name} is complex; it must be real.")
    return np.array(array, dtype, order="C")


def require_range(rows: Array, dtype: np.dtype[Any], name: str) -> None:
    """Refuses rows that a narrower type would turn into zeros or infinities."""
    if rows.dtype != dtype and rows.dtype.kind in "fc":
        peaks, limits = np.fmax.reduce(abs(rows), axis=-1), np.finfo(dtype)
        if ((0 < peaks) & (peaks < limits.tiny) | (limits.max < peaks) & (peaks < np.inf)).any():
            raise ValueError(f"{name} is too small or too large for {dtype}, in which the matrix is held; scale it.")


def stretched(array: Array, shape: tuple[int, ...], name: str) -> Array:
    """The array, repeated as NumPy broadcasts it."""
    try:
        return np.broadcast_to(array, shape)
    except ValueError:
        raise ValueError(f"{name} has the shape {array.shape}; it must have, or broadcast to, {shape}.") from None


def count(value: int | None, name: str) -> int:
    """A whole number from 1 on, or 0 for None."""
    if value is None:
        return 0
    if not hasattr(value, "__index__"):
        raise TypeError(f"{name} is {value!r}; it must be a whole number.")
    if not 1 <= operator.index(value) < 2**31:
        raise ValueError(f"{name} is {value}; it must be at least 1, and below 2**31.")
    return operator.index(value)


def level(value: float | None) -> float:
    """A clip level, or 0 for None."""
    if value is not None and not value > 0:
        raise ValueError(f"clip_level is {value}; it must be above 0.")
    return 0.0 if value is None else value


def form_members(form: Form, shape: tuple[int, ...]) -> dict[str, int]:
    """The members of the options that describe a signal of one or two dimensions."""
    if form not in _native.FORMS:
        raise ValueError(f"form is {form!r}; it must be 'picture', 'recording' or 'tones'.")
    if len(shape) not in (1, 2) or 0 in shape:
        raise ValueError(f"The signal has the shape {shape}; it must have one or two dimensions, and not be empty.")
    height, width = (1, *shape)[-2:]
    return {"form": _native.FORMS[form], "height": count(height, "The height"), "width": count(width, "The width")}
