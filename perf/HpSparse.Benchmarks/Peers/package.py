"""HpSparse's own Python package, told nothing. Its set-up is not timed."""
from serving import optional_imports, read, serve

with optional_imports():
    import hpsparse


def prepare(dtype):
    rows = int(read("settings")[0])
    solver = hpsparse.Solver(read("matrix").reshape(rows, -1).astype(dtype))
    problems = read("measurements").reshape(-1, rows).astype(dtype)
    return {"one-by-one": lambda: [solver.solve(y).signal for y in problems]}


serve(f"hpsparse for {hpsparse.instruction_set}", prepare)
