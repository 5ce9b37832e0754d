"""Commands without the calls that Windows lacks. This is no stand-in for running there."""

import os
import subprocess
import sys

import pytest

WITHOUT_POSIX = """
import mmap, os, select, signal, sys

# These choose their own calls by the platform, as they are imported.
import click, ctypes, numpy, shutil, subprocess, tempfile, uuid

ABSENT = {
    os: '''getuid geteuid getgid getegid getpgid setsid fork uname sysconf chown fchown lchown
        fchmod fchdir fdatasync mkfifo pread pwrite readv writev sendfile statvfs lockf nice
        posix_fadvise posix_fallocate sched_getaffinity wait4 killpg getloadavg set_blocking
        O_NONBLOCK O_NOFOLLOW O_DIRECTORY O_CLOEXEC''',
    mmap: "PROT_READ PROT_WRITE MAP_SHARED MAP_PRIVATE MAP_POPULATE MADV_RANDOM MADV_WILLNEED",
    # On Windows, select takes only sockets.
    select: "select poll epoll",
    signal: "SIGPIPE SIGHUP SIGALRM SIGKILL SIGUSR1 alarm setitimer pthread_sigmask",
}
for module, names in ABSENT.items():
    for name in names.split():
        vars(module).pop(name, None)
for name in ("fcntl", "pwd", "grp", "resource", "termios"):
    sys.modules[name] = None
sys.platform = "win32"

from fstrules.cli.main import main
main()
"""


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")

    def run_command(*arguments, cache="cache", input=None):
        environment = {**os.environ, "FSTRULES_CACHE": str(home / cache), "TMPDIR": str(home)}
        command = [sys.executable, "-c", WITHOUT_POSIX, *map(str, arguments)]
        done = subprocess.run(
            command, input=input, capture_output=True, encoding="utf-8", env=environment, cwd=home
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    (home / "file").touch()
    (home / "table.tsv").write_text(
        "ev\tevler\tN;PL\ngöz\tgözler\tN;PL\nel\teller\tN;PL\n", "utf-8"
    )
    for _ in range(2):  # The second time, it replaces the folder.
        run_command("learn", "table.tsv", "-o", "grammar")
    return run_command


@pytest.mark.parametrize("cache", ["cache", "file/unwritable"])
def test_first_use_and_lookup(run, cache):
    assert "\tevler\t" in run("generate", "-g", "grammar", "ev+N+PL", cache=cache)
    assert "\tgöz+N+PL\t" in run("analyze", "-g", "grammar", "-j", 2, cache=cache, input="gözler\n")
