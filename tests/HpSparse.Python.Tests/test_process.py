"""Threads, signals, forks, memory and the choice of a build."""
import multiprocessing
import os
import resource
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path

import hpsparse
import numpy as np
import pytest
from hpsparse import EchoCanceller, Solver
from numpy.testing import assert_allclose, assert_array_equal
from problems import Cosines, gaussian, noise

A, S, Y = gaussian(200, 1000, 30)

# Long enough that only a hang reaches it.
PATIENCE = 60

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")


def endless_solver(a=A):
    """On noise it never settles. It has solved a quick problem, and so expects another."""
    solver = Solver(a, tolerance=0, max_iterations=2**31 - 1, noise=1e-3)
    for _ in range(2):
        solver.solve(np.zeros(a.shape[0]))
    return solver


def test_threads_share_a_solver():
    solver, problems = Solver(A), Y + noise((32, 200), 0.01)
    with ThreadPoolExecutor(4) as threads:
        for result, y in zip(threads.map(solver.solve, problems), problems):
            assert_array_equal(result.signal, solver.solve(y).signal)


def test_a_call_that_outlasts_its_forerunners_still_gives_its_whole_answer():
    solver, problems = Solver(A), Y + noise((4000, 200), 0.01)
    solver._pace._seconds = 0
    with ThreadPoolExecutor(1) as thread:
        assert_array_equal(solver.solve(problems, start=S).signal, thread.submit(solver.solve, problems, start=S).result().signal)
    assert endless_solver().solve(noise(200, 1), time_limit=0.15).status == "TimeLimit"


@contextmanager
def ended_by_ctrl_c():
    """The signal comes from a thread, which can run only if the call has released the GIL."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        timer.start()
        yield
    signal.signal(signal.SIGINT, previous)


def work_stops():
    workers = [thread for thread in threading.enumerate() if thread.name == "hpsparse"]
    for worker in workers:
        worker.join(PATIENCE)
    return not any(worker.is_alive() for worker in workers)


@pytest.mark.parametrize("a", [A, Cosines()])
def test_ctrl_c_stops_a_solve(a):
    solver = endless_solver(a)
    with ended_by_ctrl_c():
        solver.solve(noise(a.shape[0], 1), time_limit=2 * PATIENCE)
    assert work_stops() and solver.solve(np.zeros(a.shape[0])).status == "Exact"


def test_no_product_runs_where_ctrl_c_could_strike_it():
    a, threads = Cosines(), set()
    a.before_each = lambda: threads.add(threading.current_thread())
    Solver(a).solve(noise(1100, 1), time_limit=0.09)
    assert len(threads) == 2 and threading.main_thread() not in threads


def test_ctrl_c_stops_a_set_up_that_calls_back():
    a = Cosines(1000, 2000, gain=2)
    a.before_each = lambda: time.sleep(0.01)
    with ended_by_ctrl_c():
        Solver(a)
    assert work_stops() and a.products < 1000


def test_ctrl_c_stops_a_canceller_before_its_end():
    canceller, heard = EchoCanceller(1 << 16), np.where(np.arange(10**7) < 10**7 - 1, 1, np.nan)
    far = np.resize(noise(1000, 1), 10**7)
    with ended_by_ctrl_c():
        canceller.process(far, heard)
    assert canceller.skipped_samples == 0


def in_a_child(work):
    child = multiprocessing.get_context("fork").Process(target=work)
    child.start()
    child.join(PATIENCE)
    child.kill()
    assert child.exitcode == 0


def prepare_often(_=None):
    for _ in range(6):
        assert_allclose(Solver(A, threads=2).solve(Y).signal, S, atol=1e-12)


def test_children_work_whatever_their_parents_threads_were_doing():
    inherited, stop = Solver(A, threads=2), threading.Event()

    def keep_busy():
        while not stop.is_set():
            Solver(A).solve(Y)

    def work():
        assert_allclose(inherited.solve([Y] * 8).signal, [S] * 8, atol=1e-12)
        with ThreadPoolExecutor(2) as threads:
            list(threads.map(prepare_often, range(2)))

    with ThreadPoolExecutor(1) as thread:
        busy = thread.submit(keep_busy)
        try:
            in_a_child(lambda: (work(), in_a_child(work)))
        finally:
            stop.set()
        busy.result()


def test_each_generation_loads_a_copy_of_its_own():
    def copies():
        return len({line.split()[4] for line in Path("/proc/self/maps").read_text().splitlines() if "memfd:hpsparse" in line})

    def descend():
        for generation in range(1, 4):
            os.closerange(3, 1000)  # As a daemon does. Each copy then gets the same descriptor.
            assert Solver(A).solve(Y).status == "Exact" and copies() == generation
            if child := os.fork():
                assert os.waitpid(child, 0)[1] == 0
                return

    Solver(A)
    in_a_child(descend)


def test_a_pool_of_processes_maps_a_solver():
    with multiprocessing.get_context("fork").Pool(2) as pool:
        results = pool.map_async(Solver(A).solve, [Y, 2 * Y]).get(PATIENCE)
    assert_allclose([result.signal for result in results], [S, 2 * S], atol=1e-12)


def test_a_child_inherits_a_new_canceller_but_not_what_one_has_learned():
    new, used = EchoCanceller(2, weights=[1, 2]), EchoCanceller(2)
    used.process([1], [1])

    def work():
        assert_allclose(new.weights, [1, 2])
        with pytest.raises(RuntimeError, match="fork"):
            used.process([1], [1])

    in_a_child(work)


def test_a_deleted_solver_gives_back_its_threads_and_its_memory():
    def workers():
        return [task.read_text() for task in Path("/proc/self/task").glob("*/comm")].count("HpSparse worker\n")

    def resident():
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE")

    def work():
        a = noise((100, 50_000), 1)
        with pytest.raises(ValueError):
            Solver(A, threads=3, noise=-1)
        solver = Solver(a, threads=3)
        before = resident()
        assert workers() == 2
        del solver
        assert resident() < before - a.nbytes
        while workers():
            time.sleep(0.01)

    in_a_child(work)


def test_a_limit_on_address_space_ends_no_process():
    def leaving(spare, work):
        taken = int(Path("/proc/self/statm").read_text().split()[0]) * os.sysconf("SC_PAGESIZE")
        resource.setrlimit(resource.RLIMIT_AS, (taken + spare, taken + spare))
        work()

    def with_room():
        assert Solver(A).solve(Y).status == "Exact" and "DOTNET" not in subprocess.getoutput("env | grep GCRegionRange")
        with pytest.raises(MemoryError):
            EchoCanceller(1 << 28)

    def without_room():
        with pytest.raises(OSError, match="ulimit -v"):
            Solver(A)

    Solver(A)  # The children inherit a runtime, and its reserve.
    in_a_child(lambda: leaving(1 << 30, with_room))
    in_a_child(lambda: leaving(200 << 20, without_room))


def imported_with(instruction_set, code):
    environment = {**os.environ, "HPSPARSE_INSTRUCTION_SET": instruction_set}
    return subprocess.run([sys.executable, "-c", f"import hpsparse; {code}"], env=environment, capture_output=True, text=True)


def test_the_widest_build_that_the_processor_runs_is_chosen():
    flags = Path("/proc/cpuinfo").read_text().split()
    runs = ["baseline", *(name for name, flag in [("x86-64-v3", "avx2"), ("x86-64-v4", "avx512vl")] if flag in flags)]
    code = "print(hpsparse.instruction_set, hpsparse.fill([1, 1, None, 1]).signal.round(6))"
    for asked, chosen in [("", runs[-1]), *zip(runs, runs)]:
        assert imported_with(asked, code).stdout == f"{chosen} [1. 1. 1. 1.]\n"
    assert "ImportError: HPSPARSE_INSTRUCTION_SET is avx9" in imported_with("avx9", "").stderr


def test_the_package_needs_only_numpy_and_knows_its_version():
    assert imported_with("", "import sys; print('scipy' in sys.modules or 'sklearn' in sys.modules)").stdout == "False\n"
    assert hpsparse.__version__ == version("hpsparse")
