"""What the benchmarks share: the data, whole-process timing, and the table of figures."""

import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("FSTRULES_DATA", ROOT.parent / "shared" / "data"))
WORK = ROOT / "build" / "bench"
FSTRULES = Path(sys.executable).with_name("fstrules")

# A child inherits its parent's peak memory, so a small process starts the one that is measured.
LAUNCHER = """import os, subprocess, sys, time
source, sink = open(sys.argv[1], "rb"), open(sys.argv[2], "wb")
start = time.perf_counter()
process = subprocess.Popen(sys.argv[3:], stdin=source, stdout=sink)
_, status, usage = os.wait4(process.pid, 0)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
sys.exit(os.waitstatus_to_exitcode(status))"""


@dataclass
class Usage:
    seconds: float
    cpu_seconds: float
    megabytes: float


def measure(*command, stdin=None, stdout=None, one_core=False):
    """Run a process to its end, between the files `stdin` and `stdout`."""
    pin = ["taskset", "-c", str(min(os.sched_getaffinity(0)))] if one_core else []
    files = [stdin or os.devnull, stdout or os.devnull]
    launcher = [sys.executable, "-S", "-c", LAUNCHER, *files, *pin, *command]
    return Usage(*map(float, subprocess.check_output(list(map(str, launcher))).split()))


def line_file(lines, name="words.txt"):
    path = WORK / name
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


def report(name, value, target=""):
    """Print one row of the table."""
    shown = f"{value:,.2f}" if isinstance(value, float) else value
    print(f"| {name} | {shown} | {target} |", flush=True)
