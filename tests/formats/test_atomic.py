import errno
import os
import resource
import signal
import subprocess
import sys
from contextlib import contextmanager
from itertools import count

import pytest

from fstrules.formats import atomic
from fstrules.formats.atomic import atomic_file, protect_inputs, write_folder, write_text
from fstrules.formats.errors import FstrulesError

OLD = {"a.txt": "old a", "b.txt": "old b", "stale.txt": "old", "notes/mine.txt": "mine"}
FILES = {"a.txt": "new a", "b.txt": "new b", "c.txt": "new c"}
NEW = {**FILES, "notes/mine.txt": "mine"}

# Writes the folder again and again, killed one operation later each time, and shows what is left.
KILLED_AT_EVERY_STEP = f"""
import ctypes, fcntl, itertools, os, pathlib, signal, sys
from fstrules.formats.atomic import write_folder

for last, folder in enumerate(sys.stdin):
    if os.fork() == 0:
        steps = itertools.count()
        def step(event, arguments):
            if event != "os.kill" and next(steps) == last:
                os.kill(os.getpid(), signal.SIGKILL)
        sys.addaudithook(step)
        write_folder(folder.strip(), {FILES}, ["stale.txt"])
        os._exit(0)
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
"""


def make_old(folder):
    (folder / "notes").mkdir(parents=True)
    for name, text in OLD.items():
        (folder / name).write_text(text)
    return folder


def contents(folder, hidden=True):
    files = {str(f.relative_to(folder)): f for f in folder.rglob("*") if f.is_file()}
    return {name: f.read_text() for name, f in files.items() if hidden or name[0] != "."}


@contextmanager
def room_for(size):
    """Make a write beyond `size` bytes fail, as it does on a full disk."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@pytest.mark.parametrize("can_swap", [True, False])
def test_a_folder_keeps_its_identity_and_the_users_files(tmp_path, monkeypatch, can_swap):
    if not can_swap:
        monkeypatch.setattr(atomic, "_swap", lambda first, second: False)
    folder = make_old(tmp_path / "grammar")
    (folder / "a.txt").chmod(0o640)
    identity = folder.stat().st_ino
    monkeypatch.chdir(folder)
    write_folder(".", FILES, remove=["stale.txt"])
    assert contents(folder) == NEW
    assert folder.stat().st_ino == identity
    assert (folder / "a.txt").stat().st_mode & 0o777 == 0o640
    assert not list(tmp_path.rglob(".*"))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux swaps two folders in one step")
def test_a_kill_at_any_step_leaves_the_old_folder_or_the_new(tmp_path):
    command = [sys.executable, "-c", KILLED_AT_EVERY_STEP]
    outcomes = []
    with subprocess.Popen(command, stdin=-1, stdout=-1, text=True) as writer:
        for step in count():
            folder = make_old(tmp_path / str(step) / "grammar")
            print(folder, file=writer.stdin, flush=True)
            status = int(writer.stdout.readline())
            outcomes.append(contents(folder, hidden=False))
            assert outcomes[-1] in (OLD, NEW)
            write_folder(folder, FILES, ["stale.txt"])
            assert contents(folder.parent) == {f"grammar/{name}": NEW[name] for name in NEW}
            if status != -signal.SIGKILL:
                break
    assert status == 0
    assert outcomes.count(OLD) > 5
    assert outcomes.count(NEW) > 5


def test_a_full_disk_leaves_the_old_output(tmp_path):
    folder = make_old(tmp_path / "grammar")
    large = {**FILES, "b.txt": "b" * 2_000_000}
    for target, write, content in [
        (folder, write_folder, large),
        (tmp_path / "new", write_folder, large),
        (folder / "a.txt", write_text, large["b.txt"]),
    ]:
        with pytest.raises(OSError) as raised, room_for(1_000_000):
            write(target, content)
        assert (raised.value.errno, raised.value.filename) == (errno.EFBIG, str(target))
        assert contents(folder) == OLD
        assert list(tmp_path.iterdir()) == [folder]


def test_an_interrupt_leaves_the_old_file(tmp_path):
    write_text(tmp_path / "out", "old")
    with pytest.raises(KeyboardInterrupt), atomic_file(tmp_path / "out") as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert contents(tmp_path) == {"out": "old"}


def test_two_writers_leave_each_others_drafts_alone(tmp_path):
    with atomic_file(tmp_path / "out") as draft:
        draft.write_text("slow")
        write_text(tmp_path / "out", "quick")
    assert contents(tmp_path) == {"out": "slow"}


def test_links_and_pipes_are_written_through(tmp_path):
    (tmp_path / "link").symlink_to("deep/real")
    write_text(tmp_path / "link", "õun\n")
    assert (tmp_path / "deep/real").read_bytes() == "õun\n".encode()
    os.mkfifo(tmp_path / "pipe")
    reading = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_text(tmp_path / "pipe", "sepp")
    assert os.read(reading, 10) == b"sepp"
    os.close(reading)


def test_an_input_is_not_written_over(tmp_path):
    folder = make_old(tmp_path / "grammar")
    protect_inputs(folder / "a.txt", [None, folder / "b.txt", "missing"])
    with pytest.raises(FstrulesError, match="would replace an input"):
        protect_inputs(folder / "a.txt", [folder / "notes/../a.txt"])


def test_a_target_of_the_wrong_kind_is_named(tmp_path):
    folder = make_old(tmp_path / "grammar")
    with pytest.raises(FstrulesError, match="grammar: is a folder"):
        write_text(folder, "")
    with pytest.raises(FstrulesError, match="txt: is a file"):
        write_folder(folder / "a.txt", FILES)
    with pytest.raises(FstrulesError, match="notes: is a folder"):
        write_folder(folder, {**FILES, "notes": ""})
    assert contents(folder) == OLD
