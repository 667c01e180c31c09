"""A regressor for scikit-learn, which this module alone needs."""
import hashlib
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils import check_array, validation

from ._arguments import Array
from ._solver import Solver

__all__ = ["SparseRegressor"]


class SparseRegressor(RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """Linear regression in which few features matter, with no penalty to tune.

    The coefficients are the average over all sets of features that fit, so those that do not matter are small rather than zero: read
    `probability_`, or give `n_nonzero_coefs`. The features need no scaling.

    Parameters
    ----------
    fit_intercept : bool, default=True
        Whether to fit a constant too.
    positive : bool, default=False
        Whether no coefficient is below zero.
    n_nonzero_coefs : int, default=None
        Give the least-squares fit on the best so many features.
    groups : array-like of shape (n_features,), default=None
        Features with the same label are in or out together.
    outliers : bool, default=False
        Whether some targets may be wild.

    Attributes
    ----------
    coef_ : ndarray of shape (n_features,)
    intercept_ : float
    deviation_ : ndarray of shape (n_features,)
        The standard deviation of each coefficient's error; infinite if the data cannot show it.
    probability_ : ndarray of shape (n_features,)
        The probability that each feature is one of the few that matter.
    noise_level_ : float or None
        The standard deviation of the noise in a target of weight 1.
    outliers_ : ndarray of shape (n_samples,)
        Whether each target was taken for an outlier.
    n_features_in_, feature_names_in_
        As for any estimator.
    """

    def __init__(
        self,
        *,
        fit_intercept: bool = True,
        positive: bool = False,
        n_nonzero_coefs: int | None = None,
        groups: ArrayLike | None = None,
        outliers: bool = False,
    ) -> None:
        self.fit_intercept = fit_intercept
        self.positive = positive
        self.n_nonzero_coefs = n_nonzero_coefs
        self.groups = groups
        self.outliers = outliers

    def fit(self, X: Any, y: ArrayLike, sample_weight: ArrayLike | None = None) -> "SparseRegressor":
        """Fits the model. The variance of a target's noise is in proportion to 1/weight, and a weight of 0 leaves it out."""
        X, targets = self._validate(X, y, y_numeric=True, ensure_min_samples=2 if self.fit_intercept else 1)
        weights = _weights(sample_weight, len(targets))
        kept = np.flatnonzero(weights)
        rows, places = _without_repeats(X, targets, kept)
        weights = np.bincount(places, weights[kept])
        if not np.array_equal(rows, np.arange(len(targets))):
            X = X[rows]

        solver = Solver(X, intercept=self.fit_intercept, non_negative=self.positive, sparsity=self.n_nonzero_coefs, groups=self.groups)
        is_even = weights.min() == weights.max()
        result = solver.solve(targets[rows], weights=None if is_even else weights, outliers=self.outliers, uncertainty=True)
        if result.status not in ("Exact", "Converged"):
            warnings.warn(f"The fit did not settle: its status is {result.status}.", ConvergenceWarning, stacklevel=2)

        self.coef_, self.deviation_, self.probability_ = result.signal, result.deviation, result.probability
        self.intercept_: float = result.intercept or 0.0
        self.noise_level_: float | None = result.noise_level and result.noise_level * (float(weights[0]) ** 0.5 if is_even else 1)
        self.outliers_ = np.zeros(len(targets), bool)
        self.outliers_[kept] = False if result.outliers is None else result.outliers[places]
        return self

    def predict(self, X: Any) -> Array:
        """X @ coef_ + intercept_"""
        validation.check_is_fitted(self, "coef_")
        return np.asarray(self._validate(X, reset=False) @ self.coef_ + self.intercept_)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags

    def _validate(self, *data: Any, **checks: Any) -> Any:
        # The method became a function in scikit-learn 1.6.
        validate = getattr(validation, "validate_data", None) or BaseEstimator._validate_data
        return validate(self, *data, accept_sparse="csr", dtype=np.float64, **checks)


def _weights(given: ArrayLike | None, samples: int) -> Array:
    if given is None or np.isscalar(given):
        given = np.full(samples, 1.0 if given is None else given)
    weights: Array = check_array(given, ensure_2d=False, dtype=np.float64, input_name="sample_weight")
    if weights.shape != (samples,):
        raise ValueError(f"sample_weight has the shape {weights.shape}; it must have {(samples,)}, one for each sample.")
    if weights.min() < 0 or weights.max() == 0:
        raise ValueError("No sample weight may be negative, and they must not all be zero.")
    return weights


def _without_repeats(X: Any, targets: Array, samples: Array) -> tuple[Array, Array]:
    """The rows to fit, and the place of each sample among them.

    Where the distinct samples are few enough to be interpolated, repeats, as in a bootstrap, would seem to prove that there is no noise. So
    there they count as weight, in an order that does not depend on the table's. Among more samples, a repeat is one more observation.
    """
    digests: list[bytes] = []
    distinct: set[bytes] = set()
    for sample in samples:
        row = X[sample:sample + 1]
        entries = row.tobytes() if isinstance(row, np.ndarray) else row.indices.tobytes() + row.data.tobytes()
        digests.append(hashlib.sha256(entries + np.float64(targets[sample]).tobytes()).digest())
        distinct.add(digests[-1])
        if len(distinct) > X.shape[1] + 1:
            return samples, np.arange(len(samples))
    _, firsts, places = np.unique(digests, return_index=True, return_inverse=True)
    return samples[firsts], places
