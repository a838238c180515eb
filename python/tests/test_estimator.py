import numpy as np
import pandas as pd
import pytest
from ratioprox import SparseRegressor
from sklearn.linear_model import Lasso
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

pytestmark = pytest.mark.filterwarnings("ignore::ratioprox.RatioproxWarning")


@pytest.mark.parametrize("keywords", [{}, {"method": "h2-apg"}, {"method": "l1", "lam": 0.1}])
def test_scikit_learns_checks(keywords):
    results = check_estimator(SparseRegressor(**keywords), on_fail=None, on_skip=None)
    assert len(results) > 40
    assert [(r["check_name"], r["exception"]) for r in results if r["status"] == "failed"] == []


def test_l1_is_scikit_learns_lasso(trial):
    ours = SparseRegressor("l1", lam=0.1 * 30, tol=1e-12).fit(trial.A, trial.b + 2)
    theirs = Lasso(0.1, tol=1e-12).fit(trial.A, trial.b + 2)
    assert np.allclose(ours.coef_, theirs.coef_, atol=1e-7)
    assert ours.intercept_ == pytest.approx(theirs.intercept_)


def test_a_grid_search_over_a_pipeline(trial):
    scaler = StandardScaler().set_output(transform="pandas")
    pipeline = make_pipeline(scaler, SparseRegressor("h2-apg"))
    search = GridSearchCV(pipeline, {"sparseregressor__lam": [0.5, 1e4]}, cv=5, error_score="raise")
    model = search.fit(pd.DataFrame(trial.A).add_prefix("v"), trial.b).best_estimator_[-1]
    assert model.lam == 0.5 and list(model.support_) == list(np.flatnonzero(trial.x))
    assert model.result_.chosen[0]["name"] == f"v{model.support_[0]}"
