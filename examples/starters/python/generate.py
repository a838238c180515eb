"""A generator: a Gaussian matrix, spikes of size 1 and Gaussian noise."""

import numpy as np
from serve import Arrays, Job, serve


def draw(job: Job, _: Arrays) -> Arrays:
    """Draw one trial. All its randomness must come from the job's seed."""
    rng, setting = np.random.default_rng(job["seed"]), job["setting"]
    m, n, spikes, noise = setting["m"], setting["n"], setting["spikes"], setting["noise"]
    a = rng.standard_normal((m, n)) / np.sqrt(m)
    x = np.zeros(n)
    x[rng.choice(n, spikes, replace=False)] = rng.choice([-1.0, 1.0], spikes)
    return {"A": a, "b": a @ x + noise * rng.standard_normal(m), "x": x, "noise": noise}


serve(draw)
