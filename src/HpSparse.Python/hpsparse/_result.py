import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native
from ._arguments import Array


@dataclass(eq=False)
class Result:
    """An estimate, and how far to trust it.

    A figure that the solver does not have is None. In a batch, each member is an array with one entry or row for each problem, and such
    a figure is NaN, or -1 if it is a count.

    Attributes:
        signal: The estimate.
        status: "Exact" if a sparse signal fits to rounding and has no rival; "Converged" if the iteration settled; "IterationLimit" or
            "TimeLimit" if it was cut short; "Diverged" if the answer does not fit the range of its type.
        iterations: How many were taken.
        relative_residual: |y - As| / |y|.
        support_size: How many entries are likely present.
        noise_level: The standard deviation of the noise in one measurement of weight 1.
        estimated_error: The solver's own estimate of |signal - truth| / |truth|. Above 0.3 the answer is an outline at best.
        intercept: The c of y = As + c, if it was asked for.
        deviation: With `uncertainty`, the standard deviation of each entry's error; infinite where there is no estimate.
        probability: With `uncertainty`, the probability that each entry belongs to the sparse part.
        outliers: With `outliers`, whether each measurement was taken for one.
    """

    signal: Array
    status: Any
    iterations: Any
    relative_residual: Any
    support_size: Any
    noise_level: Any
    estimated_error: Any
    intercept: Any
    deviation: Array | None = None
    probability: Array | None = None
    outliers: Array | None = None


_REFUSALS = {
    "InvalidWeights": "A weight is negative or not finite",
    "NoMeasurements": "Every measurement is lost or clipped",
}


def figures(outcome: _native.Outcome, invalid_input: str) -> tuple[Any, ...]:
    """The members of a `Result` from its status to its intercept. Input that was refused raises, as its zeros would pass for an answer."""
    status = _native.STATUSES[outcome.status]
    _raise_if_refused(status, invalid_input, where="")
    support, noise, error = outcome.support_size, outcome.noise_level, outcome.estimated_error
    real, imaginary = outcome.intercept, outcome.imaginary_intercept
    return (
        status,
        outcome.iterations,
        outcome.relative_residual,
        None if support < 0 else support,
        None if math.isnan(noise) else noise,
        None if math.isnan(error) else error,
        None if math.isnan(real) else real if math.isnan(imaginary) else complex(real, imaginary),
    )


def batch_figures(outcomes: Any, invalid_input: str, is_complex: bool) -> tuple[Any, ...]:
    """The same for an array of outcomes."""
    table = np.frombuffer(outcomes, _native.Outcome)
    statuses = np.array(_native.STATUSES)[table["status"]]
    for problem, status in enumerate(statuses.tolist()):
        _raise_if_refused(status, invalid_input, where=f"Problem {problem}: ")
    names = "iterations", "relative_residual", "support_size", "noise_level", "estimated_error"
    intercept = table["intercept"] + (1j * table["imaginary_intercept"] if is_complex else 0)
    return statuses, *(table[name].copy() for name in names), intercept


def _raise_if_refused(status: str, invalid_input: str, where: str) -> None:
    if reason := invalid_input if status == "InvalidInput" else _REFUSALS.get(status):
        raise ValueError(f"{where}{reason}.")
