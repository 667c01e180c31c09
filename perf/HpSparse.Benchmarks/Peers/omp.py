"""scikit-learn's orthogonal matching pursuit, told the noise level. Unit columns and the Gram matrix are not timed."""
import functools

from serving import np, optional_imports, read, serve

with optional_imports():
    import sklearn
    from sklearn.linear_model import orthogonal_mp, orthogonal_mp_gram


def prepare(dtype):
    rows, noise, gram_signals = read("settings")
    matrix = read("matrix").reshape(int(rows), -1).astype(dtype)
    problems = read("measurements").reshape(-1, int(rows)).astype(dtype)
    lengths = np.linalg.norm(matrix, axis=0)
    atoms = np.asfortranarray(matrix / lengths)
    gram = functools.cache(lambda: np.asfortranarray(atoms.T @ atoms))
    goal = rows * noise**2

    def one_by_one():
        return [orthogonal_mp(atoms, y, tol=goal) / lengths for y in problems]

    def with_gram():
        batch = problems[: int(gram_signals)]
        energies = np.einsum("ij,ij->i", batch, batch)
        return orthogonal_mp_gram(gram(), (batch @ atoms).T, tol=goal, norms_squared=energies, copy_Gram=False, copy_Xy=False).T / lengths

    return {"one-by-one": one_by_one, "gram": with_gram}


serve(f"scikit-learn {sklearn.__version__}", prepare)
