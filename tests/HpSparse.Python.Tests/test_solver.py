import copy
import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hpsparse import Solver
from numpy.testing import assert_allclose, assert_array_equal
from problems import Cosines, gaussian, noise, normal, sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator

KINDS = [np.asarray, np.asfortranarray, scipy.sparse.csr_matrix, scipy.sparse.csc_array, aslinearoperator]


@pytest.mark.parametrize("dtype", [np.float32, np.float64, np.complex64, np.complex128])
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_matrix_recovers_the_signal_in_its_own_type(kind, dtype):
    a, s, y = gaussian(dtype=dtype)
    solver = Solver(kind(a))
    result = solver.solve(y)
    assert (result.status, result.support_size, result.intercept, result.deviation) == ("Exact", 5, None, None)
    assert (result.signal.dtype, solver.dtype, solver.shape) == (dtype, dtype, a.shape)
    assert_allclose(result.signal, s, atol=1000 * np.finfo(dtype).eps)


@pytest.mark.parametrize("kind", KINDS)
def test_a_real_matrix_takes_complex_measurements(kind):
    a, s, y = gaussian()
    for measurements in (1 + 2j) * y, np.array(list((1 + 2j) * y), object):
        assert_allclose(Solver(kind(a)).solve(measurements).signal, (1 + 2j) * s, atol=1e-12)


@pytest.mark.parametrize("scale", [1e-100, 1e100])
def test_measurements_that_single_precision_cannot_hold_are_refused(scale):
    a, s, y = gaussian()
    solver = Solver(a.astype(np.float32))
    assert_allclose(solver.solve([y, 0 * y]).signal, [s, 0 * s], atol=1e-5)
    with pytest.raises(ValueError, match="too small or too large for float32"):
        solver.solve([y, scale * y])


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


@pytest.mark.parametrize("convert", [
    lambda array: array.tolist(),
    lambda array: array.astype(">f8"),
    lambda array: array.astype(object),
    lambda array: array.astype(np.longdouble),
    lambda array: np.repeat(array, 2, axis=-1)[..., ::2],
    lambda array: np.flip(np.flip(array).copy()),
    lambda array: pd.DataFrame(array) if array.ndim == 2 else pd.Series(array),
    unaligned,
])
def test_the_layout_of_an_array_does_not_matter(convert):
    a, _, y = gaussian()
    assert_array_equal(Solver(convert(a)).solve(convert(y)).signal, Solver(a).solve(y).signal)


def test_whole_numbers_and_truth_values_are_taken_as_doubles():
    a, s, _ = gaussian()
    assert_allclose(Solver(a > 0).solve((a > 0) @ np.rint(100 * s).astype(int)).signal, np.rint(100 * s), atol=1e-9)


def test_arrays_pass_without_a_copy():
    a, _, y = gaussian(rows=20_000, columns=10, entries=2)
    y.flags.writeable = False
    tracemalloc.start()
    Solver(a).solve(y)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < y.nbytes / 2


@pytest.mark.parametrize("dtype", [np.float64, np.complex128])
@pytest.mark.parametrize("problems", [0, 1, 3])
def test_a_batch_has_a_row_or_an_entry_for_each_problem(problems, dtype):
    a, s, y = gaussian(dtype=dtype)
    gains, level = np.arange(1, problems + 1)[:, None], dtype(2 + 1j if dtype == np.complex128 else 2)
    result = Solver(a, intercept=True, threads=2).solve(gains * (y + level), uncertainty=True)
    assert_allclose(result.signal, gains * s, atol=1e-11)
    assert_allclose(result.intercept, level * gains[:, 0])
    assert_array_equal(result.probability, gains * s != 0)
    assert (result.status.tolist(), result.support_size.tolist()) == (["Exact"] * problems, [5] * problems)


@pytest.mark.parametrize("dtype", [np.float64, np.complex128])
def test_the_figures_describe_the_noise_and_the_error(dtype):
    a, s, y = gaussian(200, 400, 20, dtype)
    errors = 0.01 * normal(np.random.default_rng(5), 200, dtype)
    result = Solver(a).solve(y + errors, uncertainty=True)
    miss = np.linalg.norm(result.signal - s)
    assert result.status == "Converged" and result.iterations > 0
    assert result.noise_level == pytest.approx(errors.std(), rel=0.15)
    assert result.relative_residual == pytest.approx(np.linalg.norm(y + errors - a @ result.signal) / np.linalg.norm(y + errors))
    assert result.estimated_error == pytest.approx(miss / np.linalg.norm(s), rel=0.5)
    assert np.linalg.norm(result.deviation) == pytest.approx(result.estimated_error * np.linalg.norm(s), rel=0.05)
    assert_array_equal(result.probability > 0.9, s != 0)


def test_options_are_taken_literally():
    a, _, y = gaussian()
    assert Solver(a, noise=0.1).solve(y).signal.tolist() != Solver(a).solve(y).signal.tolist()
    y += noise(40, 0.01)
    assert np.count_nonzero(Solver(a, sparsity=3).solve(y).signal) == 3
    assert Solver(a, max_iterations=1).solve(y).status == "IterationLimit"
    assert Solver(a, tolerance=0).solve(y).iterations > Solver(a).solve(y).iterations
    assert Solver(a).solve(y, time_limit=0).status == "TimeLimit"
    assert Solver(a, intercept=True).solve(y + 3).intercept == pytest.approx(3, abs=0.01)


def test_a_warm_start_saves_iterations_and_is_left_as_it_is():
    a, s, y = gaussian(100, 300, 30)
    solver, start = Solver(a), 1.01 * s
    assert solver.solve(y, start=start).iterations < solver.solve(y).iterations
    assert_array_equal(start, 1.01 * s)


def needs(prior, a, s):
    y = s @ a.T
    assert_allclose(Solver(a, **prior).solve(y).signal, s, atol=1e-9)
    assert not np.allclose(Solver(a).solve(y).signal, s, atol=0.1)


def test_each_prior_recovers_what_is_otherwise_lost():
    rng = np.random.default_rng(2)
    a, labels = normal(rng, (100, 400)), np.arange(400) % 50
    needs({"groups": [f"gene {label}" for label in labels]}, a, normal(rng, 400) * (labels < 8))
    needs({"joint_signals": 6}, a, normal(rng, (6, 400)) * (labels < 8))
    needs({"real_signal": True}, a[:50] + 1j * a[50:], sparse(rng, 400, 30))
    assert Solver(a, non_negative=True).solve(normal(rng, 100)).signal.min() == 0


def test_joint_signals_come_in_batches_too():
    a, s, y = gaussian()
    gains = np.arange(1.0, 7).reshape(3, 2, 1)
    assert_allclose(Solver(a, joint_signals=2).solve(gains * y, weights=np.arange(40) > 0).signal, gains * s, atol=1e-11)


@pytest.mark.parametrize("form, signal", [
    ("picture", 50 + 150.0 * (np.hypot(*np.ogrid[-12:12, -16:16]) < 8)),
    ("recording", 100 * np.sin(np.arange(768) / 20)),
    ("tones", 100 * np.exp((0.7j - 0.004) * np.arange(768))),
])
def test_a_form_recovers_a_signal_that_is_not_sparse(form, signal):
    a = Cosines(300, 768)
    y = a @ signal.real.ravel() + 1j * (a @ signal.imag.ravel())
    solver = Solver(a, form=form, signal_shape=signal.shape)
    result = solver.solve(y if form == "tones" else y.real)
    assert result.signal.shape == signal.shape and np.linalg.norm(result.signal - signal) < 0.1 * np.linalg.norm(signal)
    with pytest.raises(ValueError, match="uncertainty is set"):
        solver.solve(y.real, uncertainty=True)


def test_each_likelihood_sees_through_its_damage():
    a, s, y = gaussian(80, 160)
    solver, is_bad = Solver(a), np.arange(80) % 20 == 3
    level = np.sort(abs(y))[-8]
    results = [
        solver.solve(np.where(is_bad, np.nan, y), missing=True),
        solver.solve(np.ma.array(y + is_bad, mask=is_bad), missing=True),
        solver.solve(np.where(is_bad, np.nan, y), weights=~is_bad),
        solver.solve(y + is_bad, weights=np.where(is_bad, 1e-12, 1)),
        solver.solve(y.clip(-level, level), clip_level=level),
        solver.solve(y + 9 * is_bad, outliers=True),
    ]
    for result in results:
        assert_allclose(result.signal, s, atol=1e-4)
    assert_array_equal(results[-1].outliers, is_bad)


def test_each_problem_of_a_batch_has_its_own_damage():
    a, s, y = gaussian(80, 160, dtype=np.complex64)
    damaged = np.array([y, y])
    damaged[0, 3], damaged[1, 4] = np.nan, 50
    result = Solver(a).solve(damaged, missing=True, outliers=True)
    assert_allclose(result.signal, [s, s], atol=1e-3)
    assert np.argwhere(result.outliers).tolist() == [[1, 4]]


def test_orthonormal_rows_are_noticed():
    s, products = sparse(np.random.default_rng(3), 4096, 30), []
    for a in Cosines(), Cosines(gain=1 + 1e-9):
        assert_allclose(Solver(a).solve(a @ s).signal, s, atol=1e-11)
        products.append(a.products)
    assert products[0] < products[1]


def test_what_a_product_raises_reaches_the_caller_and_harms_nothing():
    a, s = Cosines(), sparse(np.random.default_rng(3), 4096, 30)
    y, solver = a @ s, Solver(a)
    expected, limit = solver.solve(y).signal, a.products + 5
    a.before_each = lambda: 1 / (a.products < limit)
    for call in (lambda: solver.solve(y)), (lambda: Solver(a)):
        with pytest.raises(ZeroDivisionError):
            call()
    a.before_each = None
    assert_array_equal(solver.solve(y).signal, expected)


def test_a_product_may_itself_solve():
    a, s = Cosines(), sparse(np.random.default_rng(3), 4096, 30)
    y, solver = a @ s, Solver(a)
    small, _, measurements = gaussian()
    inner = Solver(small)
    a.before_each = lambda: inner.solve(measurements, uncertainty=True)
    assert_array_equal(solver.solve(y, uncertainty=True).probability, s != 0)


def test_a_product_may_spoil_its_argument():
    a, s, y = gaussian()

    def spoiling(matrix):
        return lambda vector: (matrix @ vector, vector.fill(np.nan))[0]

    assert_allclose(Solver(LinearOperator(a.shape, spoiling(a), spoiling(a.T), dtype=float)).solve(y).signal, s, atol=1e-12)


@pytest.mark.parametrize("kind", KINDS)
def test_a_solver_can_be_pickled_and_copied(kind):
    a, _, y = gaussian()
    solver = Solver(kind(a), groups=np.arange(100) // 2, noise=0.1)
    for twin in pickle.loads(pickle.dumps(solver)), copy.copy(solver):
        assert_array_equal(twin.solve(y).signal, solver.solve(y).signal)


def test_overwriting_the_matrix_never_changes_an_answer():
    a, s, y = gaussian()
    compressed = scipy.sparse.coo_matrix(a)
    dense, from_sparse = Solver(a), Solver(compressed)
    a *= -1
    compressed.data *= -1
    assert_allclose(dense.solve(y).signal, s, atol=1e-12)
    assert_allclose(copy.copy(from_sparse).solve(y).signal, s, atol=1e-12)
    with pytest.raises(RuntimeError, match="overwritten"):
        copy.copy(dense).solve(y)


A, S, Y = gaussian()


@pytest.mark.parametrize("a, options, error, message", [
    (Y, {}, ValueError, r"shape \(40,\)"),
    (A[:0], {}, ValueError, "at least one row"),
    (A.astype(str), {}, TypeError, "a must hold numbers"),
    (np.where(A > 0.4, np.inf, A), {}, ValueError, "must be finite"),
    (LinearOperator(A.shape, A.dot, (2 * A.T).dot), {}, ValueError, "adjoint is off"),
    (LinearOperator(A.shape, A.dot), {}, NotImplementedError, "rmatvec"),
    (LinearOperator(A.shape, (1j * A).dot, A.T.dot, dtype=float), {}, TypeError, "complex128"),
    (A, {"noise": -1}, ValueError, "^noise is -1; it must be finite and at least 0.$"),
    (A, {"sparsity": 0}, ValueError, "sparsity is 0"),
    (A, {"sparsity": 2**32 + 3}, ValueError, "sparsity is 4294967299"),
    (A, {"sparsity": 2.5}, TypeError, "sparsity is 2.5"),
    (A, {"groups": [1, 2]}, ValueError, "groups has 2 entries; it must have 100"),
    (1j * A, {"non_negative": True}, ValueError, "^non_negative is set"),
    (A, {"form": "image"}, ValueError, "form is 'image'"),
    (A, {"form": "picture"}, ValueError, "needs a signal_shape"),
    (A, {"signal_shape": (10, 10)}, ValueError, "needs a form"),
    (A, {"form": "picture", "signal_shape": (10, 11)}, ValueError, "must hold 100 samples"),
])
def test_a_bad_set_up_raises(a, options, error, message):
    with pytest.raises(error, match=message):
        Solver(a, **options)


@pytest.mark.parametrize("y, options, error, message", [
    (Y[:7], {}, ValueError, r"must have \(40,\), or \(problems, 40\) for a batch.$"),
    (Y[:, None], {}, ValueError, "transpose"),
    (np.where(Y > 0, np.nan, Y), {}, ValueError, "missing=True"),
    (np.ma.masked_less(Y, 0), {}, ValueError, "missing=True"),
    ([Y, Y * np.inf], {"missing": True}, ValueError, "Problem 1: .* infinity"),
    (Y, {"weights": -1}, ValueError, "negative"),
    (Y, {"weights": 0}, ValueError, "Every measurement is lost"),
    (Y, {"weights": [1, 2]}, ValueError, r"weights has the shape \(2,\)"),
    (Y, {"start": 1j * S}, TypeError, "start is complex"),
    (Y, {"clip_level": 0}, ValueError, "clip_level is 0"),
    (Y, {"time_limit": -1}, ValueError, "time_limit is -1"),
    (Y, {"time_limit": np.nan}, ValueError, "time_limit is NaN"),
])
def test_a_bad_solve_raises(y, options, error, message):
    with pytest.raises(error, match=message):
        Solver(A).solve(y, **options)
