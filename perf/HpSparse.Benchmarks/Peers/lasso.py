"""scikit-learn's lasso with its weight chosen by cross-validation, at its defaults."""
import warnings

from serving import optional_imports, read, serve

with optional_imports():
    import sklearn
    from sklearn.exceptions import ConvergenceWarning
    from sklearn.linear_model import LassoCV


def prepare(dtype):
    warnings.simplefilter("ignore", ConvergenceWarning)
    rows = int(read("settings")[0])
    matrix = read("matrix").reshape(rows, -1).astype(dtype)
    targets = read("measurements").reshape(-1, rows).astype(dtype)
    return {"fit": lambda: [LassoCV().fit(matrix, y).coef_ for y in targets]}


serve(f"scikit-learn {sklearn.__version__}", prepare)
