import threading

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._arguments import Array, count, laid_out, numbers, working_type

# Python hears Ctrl-C between pieces of this many samples. Their size changes no bit of the output.
_PIECE = 1 << 14


class EchoCanceller:
    """Takes the far end's echo out of a microphone's signal, and so identifies the path between them. It is told only its length.

    It learns from speech in a second or two, holds under a second talker, and follows a change of path and clocks that drift.

    Args:
        taps: The length of the echo path in samples, which must cover the longest delay.
        weights: A path to start from, such as an earlier canceller's.
        dtype: float64, or float32, which is faster.
    """

    def __init__(self, taps: int, *, weights: ArrayLike | None = None, dtype: DTypeLike = np.float64) -> None:
        self._taps, self._dtype = count(taps, "taps"), working_type(dtype)
        self._first = None if weights is None else laid_out(numbers(weights, "weights"), self._dtype, "weights").copy()
        if self._first is not None and self._first.shape != (taps,):
            raise ValueError(f"weights has the shape {self._first.shape}; it must have {(taps,)}, one for each tap.")
        self._outcome = _native.EchoOutcome()
        self._has_learned = False
        self._prepare()

    @property
    def weights(self) -> Array:
        """A copy of the path learned so far. Entry i multiplies the far end's sample from i samples ago."""
        weights = np.empty(self._taps, self._dtype)
        with self._turn():
            _native.echo_weights(self._handle.pointer, weights.ctypes.data, weights.size)
        return weights

    @property
    def skipped_samples(self) -> int:
        """How many samples so far were not finite, or absurdly large, and so taught it nothing."""
        return int(self._outcome.skipped_samples)

    @property
    def clock_drift_ppm(self) -> float:
        """By how many parts per million the far end's clock runs faster than the microphone's; 0 until that is beyond doubt."""
        return float(self._outcome.clock_drift_ppm)

    def process(self, far_end: ArrayLike, microphone: ArrayLike) -> Array:
        """Returns the microphone's next samples less their echo, with no delay. Any cutting of a stream into calls gives the same bits."""
        far = laid_out(numbers(far_end, "far_end"), self._dtype, "far_end")
        heard = laid_out(numbers(microphone, "microphone"), self._dtype, "microphone")
        if far.ndim != 1 or heard.shape != far.shape:
            raise ValueError(f"far_end has the shape {far.shape} and microphone {heard.shape}; they must be vectors of one length.")
        output = np.empty_like(far)
        with self._turn():
            self._has_learned = True
            for start in range(0, far.size, _PIECE):
                pieces = (signal.ctypes.data + start * signal.itemsize for signal in (far, heard, output))
                _native.remove_echo(self._handle.pointer, *pieces, min(_PIECE, far.size - start), self._outcome)
        return output

    def _prepare(self) -> None:
        first = None if self._first is None else self._first.ctypes.data
        self._lock = threading.Lock()
        self._handle = _native.Handle(_native.prepare_echo_canceller, _native.TYPES[self._dtype], self._taps, first)

    def _turn(self) -> "threading.Lock":
        """The library's canceller serves one thread at a time, and no child process."""
        if self._handle.is_inherited:
            if self._has_learned:
                raise RuntimeError("What an EchoCanceller has learned does not survive a fork; give its weights to a new one.")
            self._prepare()
        return self._lock
