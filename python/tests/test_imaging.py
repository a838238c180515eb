import pickle

import numpy as np
import pytest
from ratioprox import deblur, reconstruct
from scipy import ndimage, sparse

pytestmark = pytest.mark.filterwarnings("ignore::ratioprox.RatioproxWarning")

BOX = np.pad(np.ones((8, 6)), ((4, 8), (6, 8)))


def picture(*channels):
    rng = np.random.default_rng(1)
    sharp = rng.uniform(20, 235, (6, 7, *channels)).repeat(8, 0).repeat(8, 1)
    return sharp, ndimage.uniform_filter(sharp, 5, axes=(0, 1)) + rng.normal(size=sharp.shape)


@pytest.mark.parametrize(
    ("channels", "keywords", "flags"),
    [
        ((), {}, ""),
        ((4,), {"light": "srgb"}, "--light srgb"),
        ((), {"mask": np.eye(48, 56) == 0, "noise": 1}, "--mask mask.npy --noise 1"),
        ((3,), {"method": "tv", "boundary": "reflect"}, "--method tv --boundary reflect"),
        ((), {"method": "h2-admm", "max_iter": 4}, "--method h2-admm --max-iter 4"),
    ],
)
def test_deblur_equals_the_command(same_as_command, channels, keywords, flags):
    sharp, blurred = picture(*channels)
    result = deblur(np.asfortranarray(blurred), np.ones((5, 5)), reference=sharp, **keywords)
    words = f"deblur b.npy --psf psf.npy --reference sharp.npy {flags}"
    arrays = {"b": blurred, "psf": np.ones((5, 5)), "sharp": sharp, "mask": 1 - np.eye(48, 56)}
    same_as_command(result, result.image, words, **arrays)


def test_pages_equal_the_command(same_as_command):
    pages = np.moveaxis(picture(2)[1], -1, 0)
    result = deblur(pages, "average:5")
    same_as_command(result, result.image, "deblur b.npy --psf average:5", b=pages)


def test_an_estimated_kernel_equals_the_commands(same_as_command, tmp_path):
    blurred = np.tile(picture()[1], (2, 2))
    result = deblur(blurred, "auto:9")
    words = "deblur b.npy --psf auto:9 --save-psf k.npy"
    same_as_command(result, result.image, words, b=blurred)
    assert np.array_equal(result.kernel, np.load(tmp_path / "k.npy"))


def test_integers_are_sharpened_and_not_changed(tmp_path):
    sharp, blurred = picture(3)
    given = blurred.round().astype(np.uint8)
    result = deblur(given, "average:5", plot=tmp_path / "both.svg")
    assert np.array_equal(given, blurred.round()) and (tmp_path / "both.svg").exists()
    assert np.std(result.image - sharp) < np.std(blurred - sharp) / 2
    assert "<img" in pickle.loads(pickle.dumps(result))._repr_html_()


@pytest.mark.parametrize("method", ["auto", "direct", "h2-gradient"])
def test_k_space_equals_the_command(same_as_command, method):
    mask = np.random.default_rng(0).random(BOX.shape) < 0.4
    mask[8:13, 8:13] = True
    data = np.fft.fftshift(np.fft.fft2(np.fft.ifftshift(BOX), norm="ortho")) * mask
    result = reconstruct(data, sampling=mask, method=method, reference=BOX)
    words = f"reconstruct k.npy --sampling mask.npy --method {method} --reference box.npy"
    same_as_command(result, result.image, words, k=data, mask=mask, box=BOX)
    assert "<img" in pickle.loads(pickle.dumps(result))._repr_html_()


def test_a_geometry_as_a_dict_equals_its_file(same_as_command, tmp_path):
    sinogram = np.stack([BOX.sum(axis=0), BOX.sum(axis=1)[::-1]])
    geometry = {"beam": "parallel", "angles": np.array([0, 90]), "size": BOX.shape}
    (tmp_path / "scan.toml").write_text('beam = "parallel"\nangles = [0, 90]\nsize = 20')
    result = reconstruct(sinogram, geometry=geometry, levels=[0, 1])
    assert np.array_equal(result.image.round(), BOX)
    from_file = reconstruct(sinogram, geometry=tmp_path / "scan.toml", levels=[0, 1])
    assert np.array_equal(from_file.image, result.image)
    words = "reconstruct s.npy --geometry scan.toml --levels 0,1"
    same_as_command(result, result.image, words, s=sinogram)


def test_a_matrix_numbers_pixels_row_by_row():
    A = sparse.csr_array(np.random.default_rng(0).normal(size=(120, BOX.size)))
    keywords = {"matrix": A, "shape": BOX.shape, "bounds": (0, None), "method": "tv", "noise": 0}
    assert np.allclose(reconstruct(A @ BOX.ravel(), **keywords).image, BOX, atol=1e-2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: deblur(np.ones(9), "average:3"), "rows and columns"),
        (lambda: deblur(BOX * 1j, "average:3"), "must be real"),
        (lambda: deblur(BOX, "average:41"), "larger"),
        (lambda: deblur(BOX, "averge:3"), "average"),
        (lambda: deblur(BOX, "average:3", mask=np.ones((2, 2))), "the mask has 2 rows"),
        (lambda: deblur(BOX, "average:3", boundary="mirror"), "reflect"),
        (lambda: deblur(BOX, "average:3", reference=BOX[1:]), "reference's shape"),
        (lambda: reconstruct(BOX), "exactly one"),
        (lambda: reconstruct(BOX, matrix=BOX), "go together"),
        (lambda: reconstruct(BOX, sampling=BOX[1:]), "wrong shape"),
        (lambda: reconstruct(BOX, geometry={"beam": "fan"}), "angles"),
    ],
)
def test_bad_input_is_a_value_error(call, message):
    with pytest.raises(ValueError, match=message):
        call()
