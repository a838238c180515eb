"""Times ratioprox, and prints Markdown tables."""

import argparse
import warnings
from collections.abc import Callable, Iterator
from itertools import chain

from . import (
    auto,
    exact,
    growth,
    images,
    inner_loop,
    large,
    noisy,
    package,
    page,
    pictures,
    regression,
    release,
    scans,
    studies,
)
from .tables import RACE_HEADER, table
from .timing import Options
from .worker import Worker

RACES = {
    "adjoint": inner_loop.adjoint_rows,
    "apg": inner_loop.apg_rows,
    "prox": inner_loop.prox_rows,
    "exact": exact.rows,
    "denoising": noisy.denoising_rows,
    "lasso": noisy.lasso_rows,
    "tv": images.tv_rows,
    "admm": images.admm_rows,
    "wiener": images.auto_rows,
    "projection": scans.projection_rows,
    "k-space": scans.tv_rows,
}


def peers(names: tuple[str, ...] = tuple(RACES)) -> Iterator[str]:
    with Worker() as worker:
        yield from table(RACE_HEADER, (row for name in names for row in RACES[name](worker)))


GROUPS: dict[str, Callable[[], Iterator[str]]] = {
    "peers": peers,
    "regression": regression.regression,
    "report": studies.report,
    "release": release.beside_release,
    "limit": inner_loop.limit,
    "growth": growth.growth,
    "trials": studies.trials,
    "auto": auto.auto,
    "large": large.large,
    "pictures": pictures.pictures,
    "reconstruct": scans.commands,
    "python": package.package,
}
USUAL = ["peers", "regression", "pictures", "reconstruct", "python", "report", "release"]


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser("benches/run.sh", description=__doc__)
    parser.add_argument(
        "names",
        nargs="*",
        default=USUAL,
        metavar="NAME",
        help=f"all, a group ({', '.join(GROUPS)}) or a part of peers ({', '.join(RACES)}); "
        f"by default {', '.join(USUAL)}",
    )
    parser.add_argument("--update", action="store_true", help=f"put the tables into {page.PAGE}")
    parser.add_argument("--rounds", type=int, default=Options.rounds, help="default %(default)s")
    parser.add_argument(
        "--cpu-time",
        action="store_true",
        help="count processor time, for a Linux machine that is busy with other work",
    )
    arguments = parser.parse_args()
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    for name in set(arguments.names) - {"all", *GROUPS, *RACES}:
        parser.error(f"`{name}` is neither a group nor a part of peers; see --help")
    return arguments


def main() -> None:
    arguments = parse()
    Options.rounds, Options.cpu_time = arguments.rounds, arguments.cpu_time
    # Peers warn about loose settings that are tried and rejected. The tables score every answer.
    warnings.simplefilter("ignore")
    if parts := tuple(name for name in arguments.names if name in RACES):
        for line in peers(parts):
            print(line, flush=True)
    for group, measure in GROUPS.items():
        if group in arguments.names or "all" in arguments.names:
            print(f"\n## {group}\n")
            lines = []
            for line in chain(measure(), ["", page.setting(group)]):
                print(line, flush=True)
                lines.append(line)
            if arguments.update:
                page.update(group, lines)


if __name__ == "__main__":
    main()
