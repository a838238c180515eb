"""`recover` as a scikit-learn estimator."""

from typing import Any

import numpy as np

from ._arrays import Array
from ._parameters import TABLES
from ._recover import recover

try:
    from sklearn.base import BaseEstimator, MultiOutputMixin, RegressorMixin
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as error:
    raise ImportError(
        "SparseRegressor needs scikit-learn 1.6 or later: pip install scikit-learn"
    ) from error

__all__ = ["SparseRegressor"]

_TABLE = TABLES["recover"]
# scikit-learn's name for this one is `fit_intercept`.
_DECLARED = [declared for declared in _TABLE.declared if declared.name != "intercept"]


class SparseRegressor(MultiOutputMixin, RegressorMixin, BaseEstimator):  # type: ignore[misc]
    """A linear model with few nonzero coefficients, fitted by `ratioprox.recover`.

    The default method needs no tuning. A penalised one minimises ||y - Xw||^2 / 2 + lam h(w), so
    for `l1`, `lam` is `Lasso`'s `alpha` times the number of samples.

    Parameters
    ----------
    method : str
        {methods}
    fit_intercept : bool
        Whether to fit an offset, which is not penalised.
    noise : float, optional
        The standard deviation of the noise in y. By default it is estimated.
    {parameters}

    Attributes
    ----------
    coef_ : array of shape (n_features,) or (n_targets, n_features)
    intercept_ : float or array of shape (n_targets,)
    support_ : array of int
        The chosen features. Where `auto` averages over models, others have small coefficients too.
    n_iter_ : int
    result_ : Recovery
        All that `recover` reports.

    Examples
    --------
    >>> from ratioprox import generate
    >>> X, y, _, _ = generate("gaussian", 60, 100, 3, range=0, noise=0.1)
    >>> model = SparseRegressor().fit(X, y)
    >>> len(model.support_), round(model.score(X, y), 1)
    (3, 1.0)
    """

    def __init__(
        self,
        method: str = "auto",
        *,
        fit_intercept: bool = True,
        noise: float | None = None,
        **parameters: Any,
    ) -> None:
        self.method, self.fit_intercept, self.noise = method, fit_intercept, noise
        for declared in _DECLARED:
            setattr(self, declared.keyword, parameters.pop(declared.keyword, declared.default))
        for unknown in parameters:
            known = ", ".join(self._get_param_names())
            raise TypeError(f"SparseRegressor takes no `{unknown}`. Choose from: {known}")

    # scikit-learn reads an estimator's parameters from this signature.
    __init__.__signature__ = _TABLE.signature(__init__, "intercept")  # type: ignore[attr-defined]

    def fit(self, X: Any, y: Any) -> "SparseRegressor":
        """Fits the model to a dense or sparse X, and to one or several columns of y."""
        checked, y = validate_data(
            self,
            X,
            y,
            accept_sparse=["csc", "csr", "coo"],
            multi_output=True,
            y_numeric=True,
            ensure_min_samples=2 if self.fit_intercept else 1,
        )
        self.result_ = recover(
            checked,
            y,
            method=self.method,
            noise=self.noise,
            intercept=self.fit_intercept,
            column_names=getattr(self, "feature_names_in_", None),
            **{declared.keyword: getattr(self, declared.keyword) for declared in _DECLARED},
        )
        self.coef_ = self.result_.x.T
        self.intercept_ = 0.0 if self.result_.intercept is None else self.result_.intercept
        self.support_ = self.result_.support
        self.n_iter_ = self.result_.iterations
        return self

    def predict(self, X: Any) -> Array:
        """The model's values at the rows of X."""
        check_is_fitted(self)
        X = validate_data(self, X, accept_sparse=["csr", "csc", "coo"], reset=False)
        return np.asarray(X @ self.coef_.T + self.intercept_)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        return tags


SparseRegressor.__doc__ = _TABLE.filled(SparseRegressor.__doc__, "intercept")
