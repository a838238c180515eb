"""The Rust side: building it, and talking to `benches/worker`."""

import json
import math
import os
import subprocess
import sys
from dataclasses import asdict, dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@cache
def executable(kind: str, name: str) -> str:
    """Builds a target of the crate, unless RATIOPROX_BENCH_<NAME> names a build to time."""
    if given := os.environ.get(f"RATIOPROX_BENCH_{name.upper()}"):
        return given
    command = ["cargo", "build", "--release", "--locked", f"--{kind}", name]
    command.append("--message-format=json-render-diagnostics")
    build = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if build.returncode:
        sys.exit(f"bench: could not build {name}")
    built = [item for item in map(json.loads, build.stdout.splitlines()) if item.get("executable")]
    return next(str(item["executable"]) for item in built if item["target"]["name"] == name)


@dataclass(frozen=True)
class Signal:
    """An oversampled DCT problem if `e` and `d` are given, or else one with orthonormal rows.

    With the correlation `r` it is a regression, and the methods are not told its noise.
    """

    s: int
    e: float | None = None
    d: float | None = None
    r: float | None = None
    noise: float = 0.0
    m: int = 64
    n: int = 1024
    trial: int = 0


@dataclass(frozen=True)
class Picture:
    """A generated picture, blurred with the reflecting boundary."""

    side: int = 512
    kernel: str = "average:9"
    noise: float = 1.0


class Worker:
    """A running `benches/worker`, for use in a `with` statement."""

    def __init__(self, threads: int = 1) -> None:
        self.process = subprocess.Popen(
            [executable("bench", "worker"), "serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"RAYON_NUM_THREADS": str(threads)},
        )

    def __enter__(self) -> "Worker":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate()

    def ask(self, **request: Any) -> list[Array]:
        requests, replies = self.process.stdin, self.process.stdout
        assert requests and replies
        requests.write(json.dumps(request, default=asdict).encode() + b"\n")
        requests.flush()
        shapes = json.loads(replies.readline() or sys.exit("bench: the worker ended early"))
        return [
            np.frombuffer(replies.read(8 * math.prod(s)), "<f8").reshape(s).copy() for s in shapes
        ]

    def signal(self, signal: Signal) -> list[Array]:
        """A, b, the true x and the norm of the noise."""
        return self.ask(draw={"signal": signal})

    def picture(self, picture: Picture) -> list[Array]:
        """The kernel, the blurred image and the sharp one."""
        return self.ask(draw={"picture": picture})

    def job(self, **task: Any) -> "Job":
        return Job(self, int(self.ask(prepare=task)[0]))

    def recover(self, signal: Signal, method: str, **settings: Any) -> "Job":
        return self.job(recover=[signal, {"method": method, **settings}])

    def restore(self, picture: Picture, method: str, **settings: Any) -> "Job":
        return self.job(restore=[picture, {"method": method, **settings}])

    def peak_megabytes(self) -> float:
        """The most memory that the process has held so far, or NaN off Linux."""
        try:
            with open(f"/proc/{self.process.pid}/status", encoding="ascii") as status:
                fields = next(line for line in status if line.startswith("VmHWM")).split()
        except OSError:
            return math.nan
        return int(fields[1]) * 1024 / 1e6


@dataclass
class Job:
    """Work that a worker has ready."""

    worker: Worker
    number: int
    label: str = "ratioprox"

    @property
    def pid(self) -> int:
        return self.worker.process.pid

    def run(self, repeats: int) -> None:
        self.worker.ask(run=[self.number, repeats])

    def answer(self) -> Array:
        self.run(1)
        return self.worker.ask(answer=self.number)[0]
