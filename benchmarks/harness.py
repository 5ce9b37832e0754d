"""What the benchmarks share: the data, whole-process timing, and the table of figures."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("FSTRULES_DATA", ROOT.parent / "shared" / "data"))
WORK = ROOT / "build" / "bench"
FSTRULES = Path(sys.executable).with_name("fstrules")
ON_ONE_CORE = ["taskset", "-c", str(min(os.sched_getaffinity(0)))]
# The best of so many runs counts, but one that takes so long is not repeated.
RUNS, SLOW_SECONDS = 5, 2
# A process that has used no CPU for so long is waiting for its input.
IDLE_SECONDS = 0.05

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
    pin = ON_ONE_CORE if one_core else []
    files = [stdin or os.devnull, stdout or os.devnull]
    launcher = [sys.executable, "-S", "-c", LAUNCHER, *files, *pin, *command]
    return Usage(*map(float, subprocess.check_output(list(map(str, launcher))).split()))


def lines_a_second(command, lines, output=None):
    """The speed of a command that answers lines, in CPU time, without its starting and ending.

    Starting varies, and may take longer than the lines do. So the clock starts only when the
    process waits for them.
    """

    def best(text):
        first = _cpu_seconds_after_start(command, text, output)
        more = range(RUNS - 1 if first < SLOW_SECONDS else 0)
        return min([first, *(_cpu_seconds_after_start(command, text, output) for _ in more)])

    ending = best("")
    return len(lines) / (best("".join(f"{line}\n" for line in lines)) - ending)


def _cpu_seconds_after_start(command, text, output):
    with Path(output or os.devnull).open("wb") as sink:
        process = subprocess.Popen([*ON_ONE_CORE, *command], stdin=subprocess.PIPE, stdout=sink)
    clock, before, started = Path(f"/proc/{process.pid}/schedstat"), -1, 0
    while started != before:
        time.sleep(IDLE_SECONDS)
        before, started = started, int(clock.read_text().split()[0])
    with suppress(BrokenPipeError), process.stdin:
        process.stdin.write(text.encode())
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return usage.ru_utime + usage.ru_stime - started / 1e9


def line_file(lines, name="words.txt"):
    path = WORK / name
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


def report(name, value, target=""):
    """Print one row of the table."""
    shown = f"{value:,.2f}" if isinstance(value, float) else value
    print(f"| {name} | {shown} | {target} |", flush=True)
