"""Whole runs of the `ratioprox` command, with reading and writing on the clock."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from .timing import Options
from .worker import executable


@dataclass
class Cost:
    seconds: float
    megabytes: float


def ratioprox(*arguments: object, threads: int = 2, program: str | None = None) -> Cost:
    command = [program or executable("bin", "ratioprox"), *map(str, arguments)]
    run = subprocess.run(
        [sys.executable, "-I", "-S", str(Path(__file__).with_name("measure.py")), *command],
        env=os.environ | {"RAYON_NUM_THREADS": str(threads)},
        capture_output=True,
        text=True,
        check=True,
    )
    seconds, cpu_seconds, megabytes, status = map(float, run.stdout.split())
    if status:
        sys.exit(f"bench: `{' '.join(command)}` failed:\n{run.stderr}")
    return Cost(cpu_seconds / threads if Options.cpu_time else seconds, megabytes)


def scratch() -> TemporaryDirectory[str]:
    """On disk, since /tmp may be in memory."""
    return TemporaryDirectory(dir=".bench")
