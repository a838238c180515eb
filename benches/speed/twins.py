"""The paper's methods in NumPy, written for speed."""

import math
from collections.abc import Callable

import numpy as np
from scipy import fft

from .worker import Array

Prox = Callable[[Array, float], Array]


def aligned(array: Array) -> Array:
    """A C-ordered copy that starts on a cache line, where OpenBLAS is fastest."""
    room = np.empty(array.size + 8)
    copy = room[-room.ctypes.data % 64 // 8 :][: array.size].reshape(array.shape)
    copy[...] = array
    return copy


def _shrink_and_stretch(x: Array, sizes: Array, threshold: float) -> Array:
    w = sizes - threshold
    np.maximum(w, 0.0, out=w)
    w *= sizes.dot(w) / w.dot(w)
    return np.copysign(w, x, out=w)


def prox_by_sorting(x: Array, t: float) -> Array:
    """The prox of t·h₂, from the threshold of each number of largest entries."""
    sizes = np.abs(x)
    ordered = np.sort(sizes)[::-1]
    if ordered[0] ** 2 <= 2 * t:
        return np.zeros_like(x)
    ordered = ordered[: len(x) - np.searchsorted(ordered[::-1], 2 * t / ordered[0], "right")]
    s1 = ordered.cumsum()
    q = (ordered * ordered + 2 * t).cumsum()
    thresholds = 4 * t * s1 / (q + np.sqrt(np.maximum(q * q - 8 * t * s1 * s1, 0.0)))
    return _shrink_and_stretch(x, sizes, thresholds[np.count_nonzero(ordered > thresholds) - 1])


def prox_by_dropping(x: Array, t: float) -> Array:
    """The prox of t·h₂ without a sort, as ratioprox computes it."""
    sizes = np.abs(x)
    peak = sizes.max()
    if peak * peak <= 2 * t:
        return np.zeros_like(x)
    kept, count = sizes[sizes > 2 * t / peak], 0
    while len(kept) != count:
        count, s1 = len(kept), float(kept.sum())
        q = float(kept.dot(kept)) + 2 * t * count
        threshold = 4 * t * s1 / (q + math.sqrt(max(q * q - 8 * t * s1 * s1, 0.0)))
        kept = kept[kept > threshold]
    return _shrink_and_stretch(x, sizes, threshold)


def objective(x: Array, residual: Array, lam: float) -> float:
    """½‖Ax − b‖² + λ·h₂(x), for x ≠ 0."""
    return float(0.5 * residual.dot(residual) + lam * np.abs(x).sum() ** 2 / x.dot(x))


def h2_apg(
    a: Array, b: Array, x: Array, lam: float, step: float, count: int, prox: Prox, tol: float = 0
) -> Array:
    """Algorithm 2. As in ratioprox, the gradient step at y is a mixture of earlier ones."""

    def backward(point: Array) -> tuple[float, Array, Array]:
        u = prox(point, step * lam)
        residual = a.dot(u) - b
        return objective(u, residual, lam), u, residual

    def forward(point: Array, residual: Array) -> Array:
        return np.asarray(point - (step * residual).dot(a))

    at_x = at_z = at_previous = forward(x, a.dot(x) - b)
    t, t_before = 1.0, 0.0
    for _ in range(count):
        at_y = at_x + (t_before - 1) / t * (at_x - at_previous)
        if at_z is not at_x:
            at_y += t_before / t * (at_z - at_x)
        (fz, z, rz), (fv, v, rv) = backward(at_y), backward(at_x)
        previous, at_previous, at_z = x, at_x, forward(z, rz)
        x, at_x = (z, at_z) if fz <= fv else (v, forward(v, rv))
        t_before, t = t, (math.sqrt(4 * t * t + 1) + 1) / 2
        if tol and (move := x - previous).dot(move) < tol * tol * x.dot(x):
            break
    return x


def dct(image: Array) -> Array:
    return np.asarray(fft.dctn(image, norm="ortho", overwrite_x=True))


def idct(coefficients: Array) -> Array:
    return np.asarray(fft.idctn(coefficients, norm="ortho", overwrite_x=True))


def blur_eigenvalues(kernel: Array, side: int) -> Array:
    """Those of a symmetric square kernel's blur, in the DCT basis."""
    waves = np.cos(np.pi / side * np.outer(range(side), np.arange(len(kernel)) - len(kernel) // 2))
    return np.asarray(waves @ kernel @ waves.T)


def differences(image: Array, out: Array) -> Array:
    """By, into an array whose first column and row of differences stay 0."""
    np.subtract(image[:, 1:], image[:, :-1], out=out[0, :, 1:])
    np.subtract(image[1:], image[:-1], out=out[1, 1:])
    return out


def differences_adjoint(field: Array) -> Array:
    """Bᵀ of a field whose first column and row of differences are 0."""
    image: Array = field[0] + field[1]
    image[:, :-1] -= field[0, :, 1:]
    image[:-1] -= field[1, 1:]
    return image


def prox_pairs(field: Array, t: float) -> Array:
    """The prox of t·h₂ at each pixel's pair of differences."""
    sizes = np.abs(field)
    s1, q = sizes[0] + sizes[1], sizes[0] * sizes[0] + sizes[1] * sizes[1] + 4 * t
    larger = np.maximum(sizes[0], sizes[1])
    # Where the smaller entry drops out, any threshold between the two gives the same answer.
    threshold = 4 * t * s1 / (q + np.sqrt(np.maximum(q * q - 8 * t * s1 * s1, 0.0)))
    w: Array = np.maximum(sizes - threshold, 0.0)
    gain = (sizes[0] * w[0] + sizes[1] * w[1]) / (w[0] * w[0] + w[1] * w[1] + 1e-300)
    gain *= larger * larger > 2 * t
    w *= gain
    return np.copysign(w, field, out=w)


def h2_admm(kernel: Array, b: Array, lam: float, rho: float, count: int) -> Array:
    """Algorithm 4, with λ and ρ as in the paper's tables."""
    blur = blur_eigenvalues(kernel, len(b))
    line = (2 * np.sin(np.pi / (2 * len(b)) * np.arange(len(b)))) ** 2
    data, gram, laplacian = blur * dct(b.copy()), blur * blur, line[:, None] + line
    x, scaled, slopes = np.zeros((3, 2, *b.shape))
    y = idct(data / (gram + lam * rho * laplacian))
    for _ in range(count - 1):
        scaled += x
        scaled -= differences(y, slopes)
        scaled *= 0.5
        rho *= 2
        x = prox_pairs(slopes - scaled, 1 / rho)
        coefficients = dct(differences_adjoint(x + scaled))
        coefficients *= lam * rho
        coefficients += data
        coefficients /= gram + lam * rho * laplacian
        y = idct(coefficients)
    return y
