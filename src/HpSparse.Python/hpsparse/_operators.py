"""The three kinds of A. Each can prepare a solver more than once: in a child process, after unpickling, and for complex data."""
import ctypes
import threading
import zlib
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import DTypeLike

from . import _native
from ._arguments import Array, laid_out, numbers, working_type


@dataclass
class Prepared:
    """A solver of the library's, and the Python functions that it calls. Their exceptions cannot cross it, and so wait in `failures`."""

    handle: _native.Handle
    products: tuple[Any, ...] = ()
    failures: list[BaseException] = field(default_factory=list)


class Operator(ABC):
    def __init__(self, shape: tuple[int, ...], dtype: DTypeLike) -> None:
        if len(shape) != 2 or 0 in shape:
            raise ValueError(f"a has the shape {shape}; it must be a matrix of at least one row and one column.")
        self.shape = int(shape[0]), int(shape[1])
        self.dtype = working_type(dtype)

    @staticmethod
    def of(a: Any) -> "Operator":
        """Goes by what `a` can do, so that SciPy need not be there."""
        if hasattr(a, "tocoo"):
            return _Sparse(a.tocoo())
        return _MatrixFree(a) if hasattr(a, "matvec") else _Dense(numbers(a, "a"))

    @abstractmethod
    def prepare(self, dtype: np.dtype[Any], options: _native.Options, abandoned: threading.Event) -> Prepared:
        """A new solver. Once nobody waits for it, no more of the caller's code is run."""


class _Dense(Operator):
    """The library copies the entries. A second copy would seldom be needed, so this keeps the caller's array, and its checksum."""

    def __init__(self, entries: Array) -> None:
        super().__init__(entries.shape, entries.dtype)
        self._entries = laid_out(entries, self.dtype, "a")
        self._checksum: int | None = None

    def prepare(self, dtype: np.dtype[Any], options: _native.Options, abandoned: threading.Event) -> Prepared:
        checksum = zlib.crc32(self._entries.data)
        if self._checksum not in (None, checksum):
            raise RuntimeError(
                "The matrix has been overwritten since this Solver was made. It is needed again after a fork or unpickling, and for a "
                "first complex y: give the Solver a copy."
            )
        self._checksum = checksum
        entries = laid_out(self._entries, dtype, "a")
        array = entries.ctypes.data, entries.size
        return Prepared(_native.Handle(_native.prepare_dense, _native.TYPES[dtype], *self.shape, *array, options))


class _Sparse(Operator):
    def __init__(self, triplets: Any) -> None:
        super().__init__(triplets.shape, triplets.dtype)
        self._rows, self._columns = np.array(triplets.row, np.int32), np.array(triplets.col, np.int32)
        self._values = np.array(triplets.data, self.dtype)

    def prepare(self, dtype: np.dtype[Any], options: _native.Options, abandoned: threading.Event) -> Prepared:
        values = laid_out(self._values, dtype, "a")
        triplets = self._rows.ctypes.data, self._columns.ctypes.data, values.ctypes.data
        return Prepared(_native.Handle(_native.prepare_sparse, _native.TYPES[dtype], *self.shape, *triplets, values.size, options))


class _MatrixFree(Operator):
    def __init__(self, a: Any) -> None:
        super().__init__(a.shape, a.dtype)
        self._a = a

    def prepare(self, dtype: np.dtype[Any], options: _native.Options, abandoned: threading.Event) -> Prepared:
        failures: list[BaseException] = []

        def view(address: int, length: int) -> Array:
            return np.frombuffer(memoryview((ctypes.c_char * (length * dtype.itemsize)).from_address(address)), dtype)

        def callback(product: Callable[[Array], Any], inputs: int, outputs: int) -> Any:
            def call(_: None, source: int, target: int) -> int:
                try:
                    if abandoned.is_set():
                        return 1
                    image = self._multiply(product, view(source, inputs))
                    np.copyto(view(target, outputs), image.reshape(outputs))
                    return 0
                except BaseException as failure:
                    failures.append(failure)
                    return 1

            return _native.Product(call)

        rows, columns = self.shape
        products = callback(self._a.matvec, columns, rows), callback(self._a.rmatvec, rows, columns)
        try:
            handle = _native.Handle(_native.prepare_callbacks, _native.TYPES[dtype], rows, columns, *products, None, options)
        except _native.CallbackError as error:
            raise take_failure(failures, error) from None
        return Prepared(handle, products, failures)

    def _multiply(self, product: Callable[[Array], Any], vector: Array) -> Array:
        """The product gets a copy, since it may keep or change it; and a real one gets real vectors."""
        if vector.dtype == self.dtype:
            return np.asarray(product(vector.copy()))
        image = np.array(product(vector.real.copy()), vector.dtype)
        image.imag = product(vector.imag.copy())
        return image


def take_failure(failures: list[BaseException], otherwise: BaseException) -> BaseException:
    """Takes what a product raised. Calls on several threads may have failed at once, and each takes one."""
    try:
        return failures.pop()
    except IndexError:
        return otherwise
