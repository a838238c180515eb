"""A scorer: the largest error of any entry."""

import numpy as np
from serve import Arrays, Job, serve


def score(_: Job, arrays: Arrays) -> Arrays:
    """Give one number for each new column."""
    return {"largest_error": np.max(np.abs(arrays["x"] - arrays["truth"]))}


serve(score)
