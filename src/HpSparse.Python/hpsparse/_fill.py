import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Form, count, form_members, level, numbers, stretched, working_type
from ._interrupt import cancellable
from ._result import Result, figures


def fill(
    signal: ArrayLike,
    *,
    holes: ArrayLike | None = None,
    clip_level: float | None = None,
    form: Form | None = None,
    axis: int | None = None,
    non_negative: bool = False,
    threads: int = 1,
    time_limit: float | None = None,
) -> Result:
    """Fills the gaps of a recording or a picture, in a copy. Only the gaps change.

    Args:
        signal: Real or complex samples, with NaN or a mask at the gaps. A vector is a recording, a matrix a picture, and an array of
            height x width x colours a picture in colour. But up to 16 rows or columns that are at least 8 times as long are channels.
        holes: True at further gaps. It is broadcast to the signal, and one of height x width serves all colours.
        clip_level: A sample that reaches this level or its negative stands for any beyond it, and is restored.
        form: "picture", "recording", or "tones" that may decay, in place of what the shape suggests.
        axis: That a matrix holds separate recordings, or sums of tones, which run along this axis.
        non_negative: Whether no sample is below zero.
        threads: How many share a large picture.
        time_limit: In seconds. Gaps that it leaves no time for get a plain fill, and the status is "TimeLimit".
    """
    given = numbers(signal, "signal")
    samples = np.array(given, working_type(given.dtype), order="C")
    layout = _layout(samples.shape, form, axis)
    if holes is not None:
        gaps = numbers(holes, "holes") != 0
        samples[stretched(gaps[..., None] if (gaps.ndim, samples.ndim) == (2, 3) else gaps, samples.shape, "holes")] = np.nan

    options = _native.Options(non_negative=bool(non_negative), threads=count(threads, "threads"), **layout)
    control, outcome = _native.Control(clip_level=level(clip_level)), _native.Outcome()

    def call() -> None:
        _native.fill(_native.TYPES[samples.dtype], samples.ctypes.data, samples.size, options, control, outcome)

    cancellable(call, control, time_limit)
    return Result(samples, *figures(outcome, "signal holds an infinity; a gap must be NaN"))


def _layout(shape: tuple[int, ...], form: Form | None, axis: int | None) -> dict[str, int]:
    if axis is not None and axis not in range(-len(shape), len(shape)):
        raise ValueError(f"axis is {axis}; the signal has the shape {shape}.")
    if axis is not None and (form == "picture" or len(shape) > 2):
        raise ValueError("axis is set; it must be left out for a picture.")
    if len(shape) == 3 and form in (None, "picture"):
        return {**form_members("picture", shape[:2]), "colours": count(shape[2], "The number of colours")}
    if len(shape) != 2:
        return form_members(form or "recording", shape)

    if axis is None and form in (None, "recording") and min(shape) <= 16 and max(shape) >= 8 * min(shape):
        axis = shape.index(max(shape))
    if axis is not None:
        return {**form_members(form or "recording", shape), "separate": 1 + axis % 2}
    if form == "recording":
        raise ValueError(f"The signal has the shape {shape}; say along which axis its recordings run.")
    return form_members(form or "picture", shape)
