"""The tables of docs/performance.md, and the line that says where they were measured."""

import os
import platform
import re
import subprocess
from pathlib import Path

from threadpoolctl import threadpool_info

from .timing import Options

PAGE = Path("docs/performance.md")


def processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    text = cpuinfo.read_text(encoding="utf-8") if cpuinfo.exists() else ""
    found = re.search(r"cpu family\s*: (\d+).*?model name\s*: ([^\n]*)", text, re.DOTALL)
    name = f"{found[2]} (family {found[1]})" if found else platform.machine()
    if " avx512f " not in text:
        return name
    return name + (", held to AVX2" if os.environ["RATIOPROX_SIMD"] == "avx2" else " with AVX-512")


def setting(group: str) -> str:
    rust = subprocess.check_output(["rustc", "--version"], text=True).split()[1]
    pools = (pool for pool in threadpool_info() if pool["user_api"] == "blas")
    names = {f"{pool['internal_api']} ({pool.get('architecture')} kernels)" for pool in pools}
    kernels = ", ".join(sorted(names))
    command = f"benches/run.sh {group} --rounds {Options.rounds}"
    command += " --cpu-time" if Options.cpu_time else ""
    return (
        f"From `{command}` on {os.cpu_count()} cores of {processor()}; "
        f"Rust {rust}, Python {platform.python_version()}, {kernels}."
    )


def update(group: str, lines: list[str]) -> None:
    """Replaces what stands between the group's two comments."""
    opening, closing = f"<!-- {group} -->", f"<!-- /{group} -->"
    before, rest = PAGE.read_text(encoding="utf-8").split(opening)
    after = rest.split(closing)[1]
    draft = PAGE.with_suffix(".tmp")
    draft.write_text("\n".join([before + opening, *lines, closing + after]), encoding="utf-8")
    draft.replace(PAGE)
