"""How the package behaves in a process: signals, threads, forks, memory, warnings and imports."""

import doctest
import importlib
import pkgutil
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
import ratioprox

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux")


def python(code):
    """Runs code in a process of its own, which must end."""
    code = "import numpy as np, ratioprox\n" + textwrap.dedent(code)
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@on_linux
def test_ctrl_c_from_another_thread_ends_endless_runs():
    # The timer needs the GIL to send its signal.
    code = """
        import os, signal, threading
        from scipy.sparse.linalg import aslinearoperator
        signal.signal(signal.SIGINT, signal.default_int_handler)
        A, b, _, _ = ratioprox.generate("gaussian", 30, 70, 3, noise=0.1)
        endless = dict(tol=0, max_iter=10**12)
        for call in [
            lambda: ratioprox.recover(A, b, method="h2-admm", **endless),
            lambda: ratioprox.recover(A, np.c_[b, b], method="h2-admm", **endless),
            lambda: ratioprox.recover(aslinearoperator(A), b, method="h2-apg", **endless),
            lambda: ratioprox.deblur(A, "average:3", method="h2-admm", **endless),
            lambda: ratioprox.reconstruct(A, sampling=A > 0, method="tv", lam=1, **endless),
        ]:
            threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
            try:
                call()
            except KeyboardInterrupt:
                print("stopped")
        print(ratioprox.recover(A, b).status)
    """
    assert python(code).split() == ["stopped"] * 5 + ["converged"]


@on_linux
def test_a_fork_does_not_wait_for_its_parents_threads():
    code = """
        import multiprocessing
        A, b, _, _ = ratioprox.generate("gaussian", 30, 70, 3)
        B = np.c_[b, 2 * b]
        first = ratioprox.recover(A, B)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            print(np.array_equal(pool.apply(ratioprox.recover, (A, B)).x, first.x))
    """
    assert python(code) == "True"


@on_linux
@pytest.mark.parametrize("form", ["A", "A.astype('f4')", "pandas.DataFrame(A, copy=False)"])
def test_a_matrix_is_copied_once(form):
    code = f"""
        import pandas, pathlib, re
        def peak():
            status = pathlib.Path("/proc/self/status").read_text()
            return 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", status)[1])
        A = np.random.default_rng(0).random((1000, 10_000))
        given, before = {form}, peak()
        ratioprox.recover(given, np.asarray(given)[:, 0], method="omp")
        print((peak() - before) / A.nbytes)
    """
    assert 0.5 < float(python(code)) < 1.4


@on_linux
def test_a_matrix_beyond_memory_is_refused():
    code = """
        try:
            ratioprox.recover(np.broadcast_to(1.0, (10**6, 10**7)), np.ones(10**6))
        except ValueError as error:
            print(error)
    """
    assert python(code).startswith("there is not enough memory")


def test_only_numpy_is_needed():
    code = """
        import sys
        print({"sklearn", "scipy", "pandas", "polars", "pyproximal"} & set(sys.modules))
        sys.modules["sklearn"] = None
        from ratioprox import *
        try:
            ratioprox.SparseRegressor
        except ImportError as error:
            print(error)
    """
    assert python(code).startswith("set()\nSparseRegressor needs scikit-learn")


def test_warnings_point_at_the_caller(trial):
    with pytest.warns(ratioprox.RatioproxWarning, match="iteration limit") as caught:
        result = ratioprox.recover(trial.A, trial.b, method="h2-apg", max_iter=1)
    assert [str(warning.message) for warning in caught] == result.warnings
    assert caught[0].filename == __file__ and result.status == "limit"


def test_the_version_is_the_commands(command):
    assert command("--version").split()[1] == ratioprox.__version__


@pytest.mark.parametrize(
    "name", ["", *(f".{module.name}" for module in pkgutil.iter_modules(ratioprox.__path__))]
)
def test_the_examples_in_docstrings(name):
    assert doctest.testmod(importlib.import_module(f"ratioprox{name}")).failed == 0


def test_the_examples_in_the_manual():
    manual = Path(__file__).parents[2] / "docs/python.md"
    sessions = re.findall(r"```pycon\n(.*?)```", manual.read_text(encoding="utf-8"), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(sessions), {}, "manual", None, 0)
    results = doctest.DocTestRunner().run(examples)
    assert results.attempted > 10 and results.failed == 0
