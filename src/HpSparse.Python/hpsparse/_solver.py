import math
import threading
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Array, Form, count, form_members, laid_out, level, numbers, require_range, stretched
from ._interrupt import Pace, aside, cancellable
from ._operators import Operator, Prepared, take_failure
from ._result import Result, batch_figures, figures

_INVALID_INPUT = "y or the start holds a NaN or an infinity; if a NaN in y is a lost measurement, say missing=True"


class Solver:
    """Recovers sparse signals s from measurements y = As, for one A. It learns the sparsity and the noise.

    Making one factorises A, which costs far more than a solve. After that any number of threads may share it, and no result depends on an
    earlier call. It can be pickled, and inherited through a fork; it then prepares itself again.

    Args:
        a: A matrix, one of SciPy's sparse matrices, or a `LinearOperator` with `matvec` and `rmatvec`; real or complex. If it is in single
            precision, so are the work and the results.
        noise: The standard deviation of the noise in one measurement, if it is known.
        sparsity: Give the least-squares fit on the best so many columns, and not the average over all supports that fit.
        intercept: Whether y = As + c, for an unknown constant c.
        non_negative: Whether no entry of s is below zero.
        real_signal: Whether s is real even if A or y is complex.
        groups: A label for each column. Entries with the same label are zero together.
        joint_signals: How many signals share one support. One problem then has a row for each.
        form: That s is not sparse itself, but a "picture", a "recording", or a sum of "tones" that may decay.
        signal_shape: The height and width of such a signal, which A measures row by row. Estimates come in this shape.
        tolerance: Stop when s moves by less than this, and not when it moves by much less than its uncertainty.
        max_iterations: The most for one problem.
        threads: How many share the set-up, batches and large solves.
    """

    def __init__(
        self,
        a: Any,
        *,
        noise: float | None = None,
        sparsity: int | None = None,
        intercept: bool = False,
        non_negative: bool = False,
        real_signal: bool = False,
        groups: ArrayLike | None = None,
        joint_signals: int | None = None,
        form: Form | None = None,
        signal_shape: tuple[int, ...] | None = None,
        tolerance: float | None = None,
        max_iterations: int | None = None,
        threads: int = 1,
    ) -> None:
        self._a = Operator.of(a)
        rows, columns = self._a.shape
        if (form is None and signal_shape is not None) or (form == "picture" and signal_shape is None):
            raise ValueError("form='picture' needs a signal_shape, and a signal_shape needs a form.")
        signal_shape = (columns,) if signal_shape is None else tuple(signal_shape)
        if math.prod(signal_shape) != columns:
            raise ValueError(f"signal_shape is {signal_shape}; it must hold {columns} samples, one for each column.")

        self._noise, self._tolerance, self._real_signal = noise, tolerance, bool(real_signal)
        self._groups = None if groups is None else np.unique(groups, return_inverse=True)[1].astype(np.int32).ravel()
        self._options = {
            "sparsity": count(sparsity, "sparsity"),
            "max_iterations": count(max_iterations, "max_iterations"),
            "joint_signals": count(joint_signals, "joint_signals"),
            "threads": count(threads, "threads"),
            "intercept": bool(intercept),
            "non_negative": bool(non_negative),
            **({} if form is None else form_members(form, signal_shape)),
        }
        joint = () if joint_signals is None else (int(joint_signals),)
        self._y_shape, self._s_shape = (*joint, rows), (*joint, *signal_shape)
        self._pace = Pace()
        self._prepared: dict[np.dtype[Any], Prepared] = {}
        self._prepared_for(self._a.dtype)

    @property
    def shape(self) -> tuple[int, int]:
        """That of A."""
        return self._a.shape

    @property
    def dtype(self) -> np.dtype[Any]:
        """The type that A is held in."""
        return self._a.dtype

    def __repr__(self) -> str:
        return f"<hpsparse.Solver for {self.shape[0]}x{self.shape[1]} {self.dtype}>"

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_prepared": {}}

    def solve(
        self,
        y: ArrayLike,
        *,
        weights: ArrayLike | None = None,
        missing: bool = False,
        outliers: bool = False,
        clip_level: float | None = None,
        uncertainty: bool = False,
        start: ArrayLike | None = None,
        time_limit: float | None = None,
    ) -> Result:
        """Recovers one signal, or a batch of them.

        Args:
            y: The measurements. With one more dimension, it has a problem in each row.
            weights: The variance of each measurement's noise is in proportion to 1/weight. At 0 it is lost, and may be NaN.
            missing: Whether a NaN, or a masked entry, is a lost measurement. Otherwise it is refused.
            outliers: Whether some measurements may be wild. The result says which were.
            clip_level: A value that reaches this level or its negative stands for any beyond it.
            uncertainty: Whether to give each entry's deviation and probability.
            start: An estimate to start from, such as the last frame's.
            time_limit: In seconds, for the whole call. The status is then "TimeLimit", and the signal the estimate so far.

        Raises:
            ValueError: A shape is wrong, a number is not finite, a weight is negative, or no measurement is left.
        """
        y = numbers(y, "y")
        dtype = np.result_type(self._a.dtype, np.complex64) if y.dtype.kind == "c" else self._a.dtype
        batch = self._batch_of(y.shape)
        require_range(y, dtype, "y")
        measurements = laid_out(y, dtype, "y")
        prepared = self._prepared_for(dtype)

        real = measurements.real.dtype
        signal = np.zeros(batch + self._s_shape, real if self._real_signal else dtype)
        first = None if start is None else stretched(laid_out(numbers(start, "start"), signal.dtype, "start"), signal.shape, "start")
        control = _native.Control(clip_level=level(clip_level), allow_outliers=bool(outliers), warm_start=first is not None)
        arrays: dict[str, Array] = {}
        if weights is not None or missing:
            arrays["weights"] = _weights(1 if weights is None else weights, measurements, missing)
        if uncertainty:
            if "form" in self._options:
                raise ValueError("uncertainty is set; it must be left out with a form, since such a signal has no sparse part.")
            arrays["deviation"], arrays["probability"] = np.zeros((2, *signal.shape, signal.itemsize // real.itemsize), real)
        if outliers:
            arrays["outliers"] = np.zeros(y.shape, bool)

        problems = batch[0] if batch else 1
        outcomes = _native.structs(_native.Outcome, problems)

        def call() -> None:
            # An interrupted caller does not wait long, so this holds on to all that the library points to.
            for name, array in arrays.items():
                setattr(control, name, array.ctypes.data)
                setattr(control, f"{name}_length", array.size)
            if first is not None:
                signal[...] = first
            data = measurements.ctypes.data, measurements.size, signal.ctypes.data, signal.size, control, outcomes
            try:
                if not batch:
                    _native.solve(prepared.handle.pointer, *data)
                elif problems:
                    _native.solve_batch(prepared.handle.pointer, problems, *data)
            except _native.CallbackError as error:
                raise take_failure(prepared.failures, error) from None

        if prepared.products:
            # In the main thread, KeyboardInterrupt could strike between a product and the library, where ctypes would swallow it.
            cancellable(call, control, time_limit)
        else:
            self._pace.run(call, control, time_limit, problems)

        summary = batch_figures(outcomes, _INVALID_INPUT, dtype.kind == "c") if batch else figures(outcomes[0], _INVALID_INPUT)
        result = Result(signal, *summary)
        result.outliers = arrays.get("outliers")
        if uncertainty:
            result.deviation, result.probability = np.hypot.reduce(arrays["deviation"], axis=-1), arrays["probability"][..., 0]
        return result

    def _batch_of(self, shape: tuple[int, ...]) -> tuple[int, ...]:
        """The dimension, if any, that counts the problems of a y."""
        if shape == self._y_shape:
            return ()
        if shape[1:] == self._y_shape:
            return shape[:1]
        batch = ", ".join(map(str, ("problems", *self._y_shape)))
        hint = " Its transpose would fit." if len(shape) == 2 and self._y_shape in (shape[:1], shape[::-1]) else ""
        raise ValueError(f"y has the shape {shape}; it must have {self._y_shape}, or ({batch}) for a batch.{hint}")

    def _prepared_for(self, dtype: np.dtype[Any]) -> Prepared:
        prepared = self._prepared.get(dtype)
        if prepared is None or prepared.handle.is_inherited:
            abandoned = threading.Event()
            prepared = self._prepared[dtype] = aside(lambda: self._a.prepare(dtype, self._to_options(), abandoned), stop=abandoned.set)
        return prepared

    def _to_options(self) -> _native.Options:
        noise, tolerance = _native.optional(self._noise), _native.optional(self._tolerance)
        options = _native.Options(noise=noise, tolerance=tolerance, real_signal=self._real_signal, **self._options)
        if self._groups is not None:
            options.groups, options.groups_length = self._groups.ctypes.data, self._groups.size
        return options


def _weights(given: ArrayLike, y: Array, missing: bool) -> Array:
    weights = stretched(numbers(given, "weights"), y.shape, "weights")
    return laid_out(np.where(np.isnan(y), 0, weights) if missing else weights, y.real.dtype, "weights")
