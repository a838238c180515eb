"""A method: orthogonal matching pursuit, which stops at `slack` times the noise's usual norm."""

import numpy as np
from serve import Arrays, Job, serve


def solve(job: Job, arrays: Arrays) -> Arrays:
    """Add the column most like the residual, and refit, until b is explained."""
    a, b = arrays["A"], arrays["b"]
    m, n = a.shape
    expected = arrays.get("noise", 0.0) * np.sqrt(m)
    target = max(job["parameters"]["slack"] * expected, 1e-10 * np.linalg.norm(b))
    lengths, x = np.linalg.norm(a, axis=0), np.zeros(n)
    support: list[int] = []
    while len(support) < m and np.linalg.norm(residual := b - a @ x) > target:
        support.append(int(np.argmax(np.abs(a.T @ residual) / lengths)))
        x[support] = np.linalg.lstsq(a[:, support], b, rcond=None)[0]
    return {"x": x, "iterations": len(support)}


serve(solve)
