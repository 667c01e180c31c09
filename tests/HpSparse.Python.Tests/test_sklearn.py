import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from hpsparse.sklearn import SparseRegressor
from numpy.testing import assert_allclose, assert_array_equal
from problems import gaussian, noise
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

X, COEF, CLEAN = gaussian(rows=80, columns=30, entries=4)
Y = CLEAN + 3 + noise(80, 0.01)


def test_scikit_learns_own_checks_pass():
    check_estimator(SparseRegressor())


@pytest.mark.parametrize("kind", [np.asarray, scipy.sparse.csc_matrix, pd.DataFrame])
def test_a_fit_gives_coefficients_with_error_bars(kind):
    model = SparseRegressor().fit(kind(X), Y)
    assert_array_equal(model.probability_ > 0.9, COEF != 0)
    assert (abs(model.coef_ - COEF) <= 4 * model.deviation_).all() and model.deviation_.max() < 0.02
    assert_allclose([model.intercept_, model.noise_level_], [3, 0.01], atol=0.003)
    assert_allclose(model.predict(kind(X)), CLEAN + 3, atol=0.01)


def test_the_units_of_a_feature_do_not_matter():
    units = np.logspace(-4, 4, 30)
    assert_allclose(SparseRegressor().fit(X * units, Y).coef_ * units, COEF, atol=0.03)


def test_it_is_searched_in_a_pipeline_on_a_data_frame():
    frame = pd.DataFrame(X).add_prefix("x")
    search = GridSearchCV(make_pipeline(StandardScaler(), SparseRegressor()), {"sparseregressor__n_nonzero_coefs": [2, 4]}, cv=3)
    assert_array_equal(search.fit(frame, Y).best_estimator_[-1].coef_ != 0, COEF != 0)
    assert SparseRegressor().fit(frame, Y).feature_names_in_.tolist() == frame.columns.tolist()


def test_weights_are_precisions():
    is_noisy = np.arange(80) % 2 == 0
    model = SparseRegressor().fit(X, CLEAN + noise(80, 0.01) * np.where(is_noisy, 100, 1), sample_weight=np.where(is_noisy, 1e-4, 1))
    assert_allclose(model.coef_, COEF, atol=0.05)
    assert model.noise_level_ == pytest.approx(0.01, rel=0.3)
    assert SparseRegressor().fit(X, Y, sample_weight=4).noise_level_ == pytest.approx(2 * SparseRegressor().fit(X, Y).noise_level_)
    for weights in -1, 0:
        with pytest.raises(ValueError, match="negative, and they must not all be zero"):
            SparseRegressor().fit(X, Y, sample_weight=weights)


@pytest.mark.parametrize("kind", [np.asarray, scipy.sparse.csr_matrix])
def test_repeats_in_a_wide_table_count_as_weights(kind):
    wide, _, clean = gaussian(rows=40, columns=100, entries=3)
    y, drawn = clean + noise(40, 0.05) + 9 * (np.arange(40) == 7), np.random.default_rng(0).choice(40, 120)
    repeated = SparseRegressor(outliers=True).fit(kind(wide[drawn]), y[drawn])
    assert_array_equal(repeated.coef_, SparseRegressor(outliers=True).fit(kind(wide), y, sample_weight=np.bincount(drawn)).coef_)
    assert_array_equal(repeated.outliers_, drawn == 7)


def test_repeats_in_a_tall_table_count_as_observations():
    flags = np.random.default_rng(0).integers(2, size=(1000, 4))
    assert SparseRegressor().fit(flags[:, :3], flags[:, 0] + flags[:, 3]).noise_level_ == pytest.approx(0.5, rel=0.05)


def test_each_parameter_reaches_the_solver():
    assert SparseRegressor(fit_intercept=False).fit(X, Y).intercept_ == 0
    assert SparseRegressor(positive=True).fit(X, X @ -abs(COEF)).coef_.min() >= 0
    assert_array_equal(*SparseRegressor(groups=np.arange(30) % 15).fit(X, Y).probability_.reshape(2, 15))
    rows = np.arange(80)
    model = SparseRegressor(outliers=True).fit(X, Y + 9 * (rows == 7), sample_weight=rows != 2)
    assert_array_equal(model.outliers_, rows == 7)
    assert_allclose(model.coef_, COEF, atol=0.03)
