"""Sparse recovery and imaging with the ratio penalties l1/l2 and (l1/l2)^2.

>>> import ratioprox
>>> trial = ratioprox.generate("gaussian", rows=40, cols=200, sparsity=4, seed=1)
>>> result = ratioprox.recover(trial.A, trial.b)
>>> result.status, len(result.support)
('certified', 4)

`recover`, `deblur` and `reconstruct` do what the commands of those names do. `SparseRegressor`
needs scikit-learn, and `ratioprox.proximal` needs PyProximal. All else needs only NumPy.
"""

from typing import TYPE_CHECKING

from . import study
from ._deblur import Deblurred, deblur
from ._native import VERSION as __version__
from ._parameters import Method, methods
from ._penalties import h1, h2, prox_h1, prox_h2
from ._reconstruct import Reconstruction, reconstruct
from ._recover import LambdaPath, Recovery, recover
from ._result import RatioproxWarning, Result
from ._runs import read_run
from ._trials import Trial, generate

# SparseRegressor is left out, so that `import *` works without scikit-learn.
__all__ = [
    "Deblurred",
    "LambdaPath",
    "Method",
    "RatioproxWarning",
    "Reconstruction",
    "Recovery",
    "Result",
    "Trial",
    "__version__",
    "deblur",
    "generate",
    "h1",
    "h2",
    "methods",
    "prox_h1",
    "prox_h2",
    "read_run",
    "reconstruct",
    "recover",
    "study",
]

if TYPE_CHECKING:
    from .estimator import SparseRegressor as SparseRegressor
else:

    def __getattr__(name: str) -> type:
        if name != "SparseRegressor":
            raise AttributeError(f"module 'ratioprox' has no attribute {name!r}")
        from .estimator import SparseRegressor

        return SparseRegressor
