"""Made-up problems with known answers."""
import numpy as np
from scipy import fft
from scipy.sparse.linalg import LinearOperator


def normal(rng, shape, dtype=np.float64):
    values = rng.standard_normal(shape)
    return (values + 1j * rng.standard_normal(shape) if np.dtype(dtype).kind == "c" else values).astype(dtype)


def sparse(rng, length, entries, dtype=np.float64):
    signal = np.zeros(length, dtype)
    values = normal(rng, entries, dtype)
    signal[rng.choice(length, entries, replace=False)] = values + values / abs(values)
    return signal


def gaussian(rows=40, columns=100, entries=5, dtype=np.float64, seed=0):
    """A, s and y."""
    rng = np.random.default_rng(seed)
    a, s = normal(rng, (rows, columns), dtype) / rows**0.5, sparse(rng, columns, entries, dtype)
    return a, s, a @ s


def noise(shape, level):
    return level * np.random.default_rng(99).standard_normal(shape)


class Cosines(LinearOperator):
    """Random rows of the DCT, which are orthonormal. At this size the library does not form the matrix, so a solve calls back."""

    def __init__(self, rows=1100, columns=4096, gain=1.0):
        super().__init__(np.float64, (rows, columns))
        rng = np.random.default_rng(1)
        self.rows, self.signs = rng.choice(columns, rows, replace=False), gain * rng.choice([-1.0, 1.0], columns)
        self.products, self.before_each = 0, None

    def _matvec(self, x):
        self._count(x)
        return fft.dct(self.signs * x.ravel(), norm="ortho")[self.rows]

    def _rmatvec(self, y):
        self._count(y)
        spectrum = np.zeros(self.shape[1])
        spectrum[self.rows] = y.ravel()
        return self.signs * fft.idct(spectrum, norm="ortho")

    def _count(self, vector):
        assert np.isrealobj(vector)
        self.products += 1
        if self.before_each:
            self.before_each()
