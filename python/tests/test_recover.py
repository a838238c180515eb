import inspect
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pylops
import pytest
import ratioprox
from ratioprox import recover
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator

pytestmark = pytest.mark.filterwarnings("ignore::ratioprox.RatioproxWarning")


@pytest.mark.parametrize("method", [method.name for method in ratioprox.methods()])
def test_every_method_equals_the_command(same_as_command, trial, method):
    result = recover(trial.A, trial.b, method=method, noise=0.05)
    words = f"recover A.npy b.npy --method {method} --noise 0.05"
    same_as_command(result, result.x, words, A=trial.A, b=trial.b)


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        ({"intercept": True, "nonnegative": np.True_}, "--intercept --nonnegative"),
        ({"method": "l1", "cv": np.int64(3)}, "--method l1 --cv 3"),
        ({"method": "l1", "lambda": 2, "refit": True}, "--method l1 --lambda 2 --refit"),
        ({"method": "h2-apg", "start": "zero"}, "--method h2-apg --start zero"),
        ({"method": "h1-fbs", "start": np.ones(70)}, "--method h1-fbs --start start.npy"),
        ({"basis": "dct"}, "--basis dct"),
        ({"basis": np.tri(70)}, "--basis basis.npy"),
    ],
)
def test_options_equal_the_command(same_as_command, trial, keywords, flags):
    result = recover(trial.A, trial.b, **keywords)
    arrays = {"A": trial.A, "b": trial.b, "start": np.ones(70), "basis": np.tri(70)}
    same_as_command(result, result.x, f"recover A.npy b.npy {flags}", **arrays)


@pytest.mark.parametrize("joint", [False, True])
def test_complex_columns_equal_the_command(same_as_command, trial, joint):
    A = trial.A + 1j * trial.A[::-1]
    x = np.outer(trial.x, [1j, 2 - 1j])
    result = recover(A, A @ x, joint=joint)
    assert np.allclose(result.x, x) and list(result.support) == list(np.flatnonzero(trial.x))
    words = "recover A.npy b.npy" + " --joint" * joint
    same_as_command(result, result.x, words, A=A, b=A @ x)


def test_sparse_equals_the_command(same_as_command, trial, tmp_path):
    A = sparse.csr_array(trial.A * (abs(trial.A) > 0.5))
    sparse.save_npz(tmp_path / "A.npz", A)
    result = recover(A, A @ trial.x)
    same_as_command(result, result.x, "recover A.npz b.npy", b=A @ trial.x)


def unaligned(A):
    packed = np.zeros(A.shape, dtype=[("pad", "u1"), ("value", "f8")])
    packed["value"] = A
    return packed["value"]


def read_only(A):
    view = A.view()
    view.flags.writeable = False
    return view


FORMS = {
    "by rows": np.ascontiguousarray,
    "reversed": lambda A: np.ascontiguousarray(A[::-1, ::-1])[::-1, ::-1],
    "strided": lambda A: np.repeat(np.repeat(A, 2, 0), 3, 1)[::2, ::3],
    "unaligned": unaligned,
    "read-only": read_only,
    "big-endian": lambda A: A.astype(">f8"),
    "float16": lambda A: A.astype(np.float16),
    "int8": lambda A: A.astype(np.int8),
    "objects": lambda A: A.astype(object),
    "lists": np.ndarray.tolist,
    "masked": np.ma.masked_invalid,
    "pandas": pd.DataFrame,
    "mixed pandas": lambda A: pd.DataFrame(A).astype({0: "Int64", 1: "float32", 2: int}),
    "polars": lambda A: pl.DataFrame(A).cast({"column_0": pl.Int8}),
}


@pytest.mark.parametrize("form", FORMS)
def test_dense_forms_give_the_same_bits_and_are_not_changed(trial, form, monkeypatch):
    monkeypatch.setattr(ratioprox._matrices, "BLOCK_ENTRIES", 500)
    A = np.asfortranarray(np.tile(trial.A, 3).round() + np.eye(30, 210) + 0.0)
    given, b = FORMS[form](A.copy()), trial.b.copy()
    expected = recover(A, b, method="l1", lam=1.0).x
    assert expected.any() and np.array_equal(recover(given, b, method="l1", lam=1.0).x, expected)
    assert np.array_equal(np.asarray(given, dtype=float), A) and np.array_equal(b, trial.b)


@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize(
    "form",
    [
        sparse.coo_array,
        sparse.csc_matrix,
        sparse.lil_array,
        aslinearoperator,
        lambda A: pylops.MatrixMult(A, dtype=A.dtype),
    ],
)
def test_sparse_matrices_and_operators(trial, form, is_complex):
    A = trial.A + 1j * trial.A[::-1] if is_complex else trial.A
    assert np.allclose(recover(form(A), A @ trial.x).x, trial.x, atol=1e-7)


def test_an_operators_exception_comes_through(trial):
    calls = iter(range(20))

    def product(x):
        if next(calls, None) is None:
            raise KeyError("worn out")
        return trial.A @ x

    operator = LinearOperator(trial.A.shape, product, trial.A.T.__matmul__, dtype=float)
    with pytest.raises(KeyError, match="worn out"):
        recover(operator, trial.b, method="h2-apg")


def test_frames_name_columns_and_predict_by_name(trial):
    frame = pd.DataFrame(trial.A).add_prefix("<gene> ")
    result = recover(frame, pd.Series(trial.b + 5), intercept=True, predict=frame[:2])
    assert [entry["name"] for entry in result.chosen] == list(frame.columns[result.support])
    assert result.intercept == pytest.approx(5, abs=0.1)
    expected = trial.A @ result.x + result.intercept
    copy = pickle.loads(pickle.dumps(result))
    assert np.allclose(copy.predict(frame.iloc[:, ::-1].assign(extra=1.0)), expected)
    assert np.allclose(copy.predict(frame.iloc[3, ::-1]), expected[3])
    assert np.allclose(copy.predictions, expected[:2]) and copy.to_dict() == result.to_dict()
    page = copy._repr_html_()
    assert "&lt;gene&gt;" in page and "<gene>" not in page and "<img" in page
    with pytest.raises(ValueError, match="no column `<gene> 0`"):
        copy.predict(frame.iloc[:, 1:])


def test_a_path_meets_the_lassos_condition(trial, tmp_path):
    keywords = {"method": "l1", "lambdas": np.array([8, 4, 2]), "cv": 3, "tol": 1e-12}
    path = recover(trial.A, trial.b, path=True, plot=tmp_path / "path.svg", **keywords).path
    slopes = abs((trial.b - path.x @ trial.A.T) @ trial.A).max(axis=1)
    assert np.allclose(slopes, [8, 4, 2], rtol=1e-5) and path.cv_errors.shape == (3,)
    assert (tmp_path / "path.svg").read_text().startswith("<svg")


def test_groups_are_chosen_whole(trial):
    x = np.r_[np.zeros(10), 1.0, -2.0, np.zeros(58)]
    result = recover(trial.A, trial.A @ x, groups=np.arange(70) // 2)
    assert list(result.support) == [10, 11] and result.groups == ["5"]


def test_signature_and_help_list_every_parameter():
    declared = {name for method in ratioprox.methods() for name in method.parameters}
    assert {"lam", "max_iter"} <= declared <= set(inspect.signature(recover).parameters)
    assert all(f"\n{name} : " in recover.__doc__ for name in declared)
    assert "`h2-apg`" in recover.__doc__


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"b": np.ones(70)}, "is A transposed"),
        ({"b": np.full(30, np.nan)}, "entry 1 of b is NaN"),
        ({"b": None}, "b must be an array of numbers"),
        ({"b": np.ones((30, 1, 1))}, "a vector or a matrix"),
        ({"b": np.ones((30, 0))}, "sizes do not match"),
        ({"A": np.ones(30)}, "must have rows and columns"),
        ({"A": np.ones((30, 0))}, "at least one row and column"),
        ({"A": [[1, 2], [3]]}, "only numbers"),
        ({"A": "A.csv"}, "not str"),
        ({"A": np.ma.masked_equal(np.eye(30), 1)}, "row 1, column 1 is NaN"),
        ({"A": pd.DataFrame({"sex": ["f"] * 30})}, "column `sex`"),
        ({"A": pl.DataFrame({"dose": [None] + [1] * 29})}, "row 1, column 1 is NaN"),
        ({"A": LinearOperator((30, 30), np.cumsum, dtype=float)}, "rmatvec"),
        ({"A": LinearOperator((30, 30), np.cumsum, np.cumsum, dtype=float)}, "not its transpose"),
        ({"A": np.ones((30, 1)), "method": "l1-bp"}, "unknown recovery method"),
        ({"method": "h2-agp"}, "did you mean `h2-apg`"),
        ({"max_iters": 3}, "did you mean `max_iter`"),
        ({"method": "l1", "max_iter": 2.5}, "whole number"),
        ({"method": "l1", "lam": -1}, "not negative"),
        ({"method": "l1", "lam": [1, 2]}, "`lam` must be"),
        ({"method": "l1", "lam": 1, "lambda_": 1}, "twice"),
        ({"intercept": "no"}, "true or false"),
        ({"noise": "high"}, "must be a number"),
        ({"plot": "fit.png"}, ".svg"),
    ],
)
def test_bad_input_is_a_value_error(trial, change, message):
    with pytest.raises(ValueError, match=message):
        recover(**{"A": trial.A, "b": trial.b} | change)


def test_predict_follows_reordered_default_labels():
    a, b, _, _ = ratioprox.generate("gaussian", rows=40, cols=200, sparsity=4, seed=1)
    frame = pd.DataFrame(a)
    assert np.allclose(ratioprox.recover(frame, b).predict(frame.iloc[:, ::-1]), b)
