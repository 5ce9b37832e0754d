"""What the benchmarks share: the data, whole-process timing, and the table of figures."""

import os
import subprocess
import sys
import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("FSTRULES_DATA", ROOT.parent / "shared" / "data"))
WORK = ROOT / "build" / "bench"
FSTRULES = Path(sys.executable).with_name("fstrules")


@dataclass
class Usage:
    seconds: float
    cpu_seconds: float
    megabytes: float


def measure(*command, stdin=None, stdout=None, one_core=False):
    """Run a process to its end, between the files `stdin` and `stdout`."""
    pin = ["taskset", "-c", str(min(os.sched_getaffinity(0)))] if one_core else []
    with ExitStack() as files:
        source = files.enter_context(Path(stdin or os.devnull).open("rb"))
        sink = files.enter_context(Path(stdout or os.devnull).open("wb"))
        start = time.perf_counter()
        process = subprocess.Popen([*pin, *map(str, command)], stdin=source, stdout=sink)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return Usage(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def report(name, value, target=""):
    """Print one row of the table."""
    shown = f"{value:,.2f}" if isinstance(value, float) else value
    print(f"| {name} | {shown} | {target} |", flush=True)
