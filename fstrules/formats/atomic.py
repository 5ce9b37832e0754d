"""Writing that leaves the old output whole until the new one is.

Work is done in a hidden draft folder and moved into place. The writer holds a lock on that folder,
so the next writer can tell what a killed one left behind, and clear it.
"""

import glob
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from itertools import count
from pathlib import Path
from typing import BinaryIO

from fstrules.formats.decoding import CHUNK_BYTES
from fstrules.formats.errors import FstrulesError
from fstrules.formats.suffixes import GRAMMAR_SUFFIXES
from fstrules.formats.text import StrPath

_DRAFT_SUFFIX = ".fstrules-draft"
# The name of an output that stands for standard output.
_STANDARD_OUTPUT = "-"
# A stand-in links every file of the folder, which for more would take seconds.
_MAX_STAND_IN_FILES = 10_000
# Linux's numbers for "relative to the working folder" and "swap the two paths".
_AT_FDCWD = -100
_RENAME_EXCHANGE = 2


def is_standard_output(path: StrPath) -> bool:
    return os.fspath(path) == _STANDARD_OUTPUT


def require_folder_name(path: StrPath) -> None:
    """Refuse `-o -` where the output is a folder. Call it before the work, to fail early."""
    if is_standard_output(path):
        raise FstrulesError("the output is a folder, so -o - cannot write it; name a folder")


def protect_inputs(output: StrPath, inputs: Iterable[StrPath | None]) -> None:
    """Refuse an output file that is one of the inputs, under whatever name.

    A folder stands for the files of the grammar in it.
    """
    if is_standard_output(output):
        return
    paths = [Path(path) for path in inputs if path]
    paths += [file for path in paths for end in GRAMMAR_SUFFIXES for file in path.glob(f"*{end}")]
    if Path(output).is_file() and any(path.is_file() and path.samefile(output) for path in paths):
        raise FstrulesError("the output would replace an input", output)


@contextmanager
def atomic_file(path: StrPath) -> Iterator[Path]:
    """A temporary path of the same name, whose file replaces `path` if the block succeeds."""
    given = Path(path)
    if is_standard_output(path):
        with _copied_at_the_end("output", lambda: nullcontext(sys.stdout.buffer)) as draft:
            yield draft
        return
    if given.is_dir():
        raise FstrulesError("is a folder; name a file to write", path)
    if given.exists() and not given.is_file():
        # A device or a pipe, such as /dev/stdout, is written to and never replaced.
        with _failing_as(path), _copied_at_the_end(given.name, lambda: given.open("wb")) as draft:
            yield draft
        return
    target = Path(os.path.realpath(path))
    with _failing_as(path), _draft_folder(target) as drafts:
        draft = drafts / given.name
        yield draft
        _finish(draft, target)
        draft.replace(target)


@contextmanager
def _copied_at_the_end(
    name: str, open_sink: Callable[[], AbstractContextManager[BinaryIO]]
) -> Iterator[Path]:
    """A stream cannot be taken back or sought in, so it gets nothing until the draft is whole."""
    with tempfile.TemporaryDirectory(_DRAFT_SUFFIX) as scratch:
        draft = Path(scratch, name)
        yield draft
        with draft.open("rb") as source, open_sink() as sink:
            while block := memoryview(source.read(CHUNK_BYTES)):
                while block:  # An unbuffered stream may take only a part.
                    block = block[sink.write(block) :]
            sink.flush()


def write_text(path: StrPath, text: str) -> None:
    with atomic_file(path) as draft:
        draft.write_bytes(text.encode())


def write_folder(path: StrPath, files: Mapping[str, str], remove: Iterable[str] = ()) -> None:
    """Replace `files` and delete `remove` in one step; whatever else is in the folder stays."""
    require_folder_name(path)
    folder, remove = Path(os.path.realpath(path)), set(remove) - set(files)
    if folder.exists() and not folder.is_dir():
        raise FstrulesError("is a file; name a folder to write", path)
    for name in (*files, *remove):
        if (folder / name).is_dir():
            raise FstrulesError("is a folder, where a file has to go", Path(path, name))
    is_new = not folder.exists()
    with _failing_as(path), _draft_folder(folder if is_new else folder / "new") as drafts:
        new = drafts / "files"
        new.mkdir()
        for name, text in files.items():
            (new / name).write_bytes(text.encode())
            _finish(new / name, folder / name)
        if is_new:
            new.rename(folder)
            return
        with _behind_stand_in(folder, new, remove) as moved:
            for name in files:
                (moved / new.relative_to(folder) / name).replace(moved / name)
            for name in remove:
                (moved / name).unlink(missing_ok=True)


@contextmanager
def _failing_as(path: StrPath) -> Iterator[None]:
    """Name the output in errors, not its draft. Errors about other files pass."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        name = str(error.filename or _DRAFT_SUFFIX)
        if _DRAFT_SUFFIX in name or Path(name) in Path(os.path.realpath(path)).parents:
            raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from None
        raise


def _finish(draft: Path, target: Path) -> None:
    """Have the draft on disk, where a full one may only now say so, with the target's mode."""
    with draft.open("rb+") as stream:
        os.fsync(stream.fileno())
    with suppress(OSError):
        shutil.copymode(target, draft)


@contextmanager
def _draft_folder(target: Path) -> Iterator[Path]:
    if not target.parent.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
    prefix = f".{target.name[:40]}."
    for left in target.parent.glob(f"{glob.escape(prefix)}*{_DRAFT_SUFFIX}"):
        # An empty one may be so new that its writer has yet to lock it.
        with suppress(OSError), ExitStack() as held:
            if any(left.iterdir()) and _lock(left, held):
                shutil.rmtree(left)
    drafts = Path(tempfile.mkdtemp(_DRAFT_SUFFIX, prefix, target.parent))
    with ExitStack() as held:
        held.callback(shutil.rmtree, drafts, ignore_errors=True)
        _lock(drafts, held)
        yield drafts


def _lock(folder: Path, held: ExitStack) -> bool:
    """Whether the folder is now ours. Windows has no such lock, so its drafts are left alone."""
    try:
        import fcntl
    except ImportError:
        return False
    descriptor = os.open(folder, os.O_RDONLY)
    held.callback(os.close, descriptor)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


@contextmanager
def _behind_stand_in(folder: Path, new: Path, remove: set[str]) -> Iterator[Path]:
    """Where `folder` can be changed file by file, while a finished copy stands in its place.

    The folder itself comes back afterwards, since a shell or an editor may be in it. Where the
    system cannot swap folders, it is changed where it is.
    """
    if sys.platform != "linux":
        yield folder
        return
    with ExitStack() as held:
        try:
            stand_in = held.enter_context(_draft_folder(folder)) / "folder"
            _link_tree(folder, stand_in, count(), {*remove, *(f.name for f in new.iterdir())})
            for file in new.iterdir():
                os.link(file, stand_in / file.name)
            swapped = _swap(folder, stand_in)
        except OSError:
            swapped = False
        yield stand_in if swapped else folder
        if swapped:
            _swap(folder, stand_in)


def _link_tree(source: Path, copy: Path, linked: Iterator[int], without: set[str]) -> None:
    copy.mkdir()
    for entry in source.iterdir():
        if next(linked) > _MAX_STAND_IN_FILES:
            raise OSError("too many files for a stand-in")
        if entry.name in without or entry.name.endswith(_DRAFT_SUFFIX):
            continue
        if entry.is_dir() and not entry.is_symlink():
            _link_tree(entry, copy / entry.name, linked, set())
        else:
            os.link(entry, copy / entry.name, follow_symlinks=False)
    shutil.copymode(source, copy)


def _swap(first: Path, second: Path) -> bool:
    import ctypes

    rename = getattr(ctypes.CDLL(None), "renameat2", None)
    arguments = (_AT_FDCWD, bytes(first), _AT_FDCWD, bytes(second), _RENAME_EXCHANGE)
    return rename is not None and bool(rename(*arguments) == 0)
