import json
import os
import subprocess

import numpy as np
import pytest
import ratioprox


@pytest.fixture
def command(tmp_path):
    """Runs the `ratioprox` command in the test's folder, and gives what it printed."""
    program = os.environ.get("RATIOPROX_COMMAND")
    if not program:
        pytest.skip("RATIOPROX_COMMAND does not name the command")

    def run(*words):
        words = [program, *map(str, words)]
        done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def same_as_command(command, tmp_path):
    """Asserts that the command, on arrays saved under their names, gives this answer and JSON."""

    def check(result, answer, words, **arrays):
        for name, array in arrays.items():
            np.save(tmp_path / f"{name}.npy", array)
        printed = json.loads(command(*words.split(), "-o", "out.npy", "--json"))
        theirs = np.load(tmp_path / "out.npy")
        assert (answer.dtype, answer.shape) == (theirs.dtype, theirs.shape)
        assert answer.tobytes() == theirs.tobytes()
        assert result.to_dict() | {"seconds": 0} == printed | {"seconds": 0}

    return check


@pytest.fixture
def trial():
    return ratioprox.generate("gaussian", 30, 70, 3, range=0.5, noise=0.05, seed=4)
