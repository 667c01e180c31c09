from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Array, count, laid_out, numbers, working_type
from ._interrupt import cancellable
from ._result import Result, figures

# The library's limit, which must hold before room is made for so many.
_MOST_TONES = 1024


@dataclass(eq=False, kw_only=True)
class ToneResult(Result):
    """Tones, strongest first. Each is amplitude * exp(1j * (2 * pi * frequency * t + phase)), or in a real signal the real part of that.

    `signal` is their sum at every position, and `intercept` the level of a real signal. With snapshots these two, `amplitude` and `phase`
    have a row for each.

    Attributes:
        frequency: In cycles for each sample, or for each unit of the positions. It is not negative in a real signal.
        amplitude: The size of each tone.
        phase: In radians, at position 0.
        frequency_deviation: The standard deviation of each frequency's error.
    """

    frequency: Array
    amplitude: Array
    phase: Array
    frequency_deviation: Array


def tones(
    signal: ArrayLike,
    *,
    at: ArrayLike | None = None,
    min_frequency: float | None = None,
    max_frequency: float | None = None,
    max_tones: int = 32,
    time_limit: float | None = None,
) -> ToneResult:
    """Finds frequencies that lie on no grid. It is told neither their number nor the noise.

    Args:
        signal: Real or complex samples, NaN where there is none. A matrix has snapshots in its rows, which share their frequencies; a
            position that one of them lacks is left out of all.
        at: The position of each sample, in any order and unit. By default 0, 1, 2 and so on.
        min_frequency: Where the search starts: by default 0 for a real signal, and minus its end for a complex one.
        max_frequency: Where it ends: by default half the reciprocal of the positions' spacing.
        max_tones: If more than so many stand out, the strongest are given, with the status "IterationLimit".
        time_limit: In seconds. The status is then "TimeLimit".
    """
    given = numbers(signal, "signal")
    if given.ndim not in (1, 2) or given.size == 0 or given.shape[-1] == 1:
        raise ValueError(f"signal has the shape {given.shape}; it must be a vector of samples, or have such a snapshot in each row.")
    y = laid_out(given, working_type(given.dtype), "signal")
    snapshots, length = np.atleast_2d(y).shape
    positions = None if at is None else laid_out(numbers(at, "at"), np.dtype(np.float64), "at")
    if positions is not None and positions.shape != (length,):
        raise ValueError(f"at has the shape {positions.shape}; it must have {(length,)}, a position for each sample.")
    if not 1 <= count(max_tones, "max_tones") <= _MOST_TONES:
        raise ValueError(f"max_tones is {max_tones}; it must be from 1 to {_MOST_TONES}.")

    fit, control = np.zeros_like(y), _native.Control()
    band = {"min_frequency": _native.optional(min_frequency), "max_frequency": _native.optional(max_frequency)}
    options = _native.ToneOptions(snapshots=snapshots, **band)
    found, outcomes = _native.structs(_native.Tone, snapshots * max_tones), _native.structs(_native.Outcome, snapshots)

    def call() -> None:
        arrays = None if positions is None else positions.ctypes.data, y.ctypes.data, fit.ctypes.data
        _native.find_tones(_native.TYPES[y.dtype], *arrays, length, options, control, found, max_tones, outcomes)

    cancellable(call, control, time_limit)
    summary = figures(outcomes[0], "signal holds an infinity; a missing sample must be NaN")
    table = np.frombuffer(found, _native.Tone).reshape(snapshots, max_tones)[:, :max(0, outcomes[0].support_size)]
    own = table if y.ndim == 2 else table[0]
    result = ToneResult(
        fit,
        *summary,
        frequency=table["frequency"][0].copy(),
        amplitude=own["amplitude"].copy(),
        phase=own["phase"].copy(),
        frequency_deviation=table["frequency_deviation"][0].copy(),
    )
    if y.ndim == 2 and result.intercept is not None:
        result.intercept = np.array([outcome.intercept for outcome in outcomes])
    return result
