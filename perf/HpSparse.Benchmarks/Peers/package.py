"""HpSparse's own Python package, told nothing. Its set-up is not timed."""
from serving import optional_imports, read, serve

with optional_imports():
    import hpsparse


def prepare(dtype):
    rows = int(read("settings")[0])
    solver = hpsparse.Solver(read("matrix").reshape(rows, -1).astype(dtype))
    problems = read("measurements").reshape(-1, rows).astype(dtype)
    passes = int(read("passes")[0])

    def one_by_one():
        for _ in range(passes):
            signals = [solver.solve(y).signal for y in problems]
        return signals

    return {"one-by-one": one_by_one}


serve(f"hpsparse for {hpsparse.instruction_set}", prepare)
