"""The Python end of PythonPeer.cs: one request a line, one reply a line, arrays as raw doubles in a shared folder."""
import contextlib
import pathlib
import sys


@contextlib.contextmanager
def optional_imports():
    """A missing package skips the comparison. Any other failure fails it."""
    try:
        yield
    except ModuleNotFoundError as error:
        print(f"absent: {error}", flush=True)
        sys.exit()


with optional_imports():
    import numpy as np


def read(name):
    return np.fromfile(pathlib.Path(sys.argv[1], name))


def serve(versions, prepare):
    """`prepare(dtype)` does the untimed set-up and returns the timed methods by name."""
    methods, answers = {}, {}
    print(versions, flush=True)
    for line in sys.stdin:
        verb, name, precision = line.split()
        if precision not in methods:
            methods[precision] = prepare(np.dtype(precision))
        if verb == "run":
            answers[name, precision] = methods[precision][name]()
        else:
            np.asarray(answers[name, precision], dtype=np.float64).tofile(pathlib.Path(sys.argv[1], "answer"))
        print("done", flush=True)
