"""The costly machines of a compilation, kept so that an edit rebuilds only what it changed."""

import hashlib
import zipfile
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from fstrules.api.cache import cache_folder, code_key
from fstrules.compiler.machine import Machine
from fstrules.formats.atomic import atomic_file
from fstrules.formats.errors import FstrulesError

KEPT_BYTES = 500_000_000
# A smaller machine is built about as quickly as it is read.
LEAST_ARCS = 2000


class StageCache:
    """A cache that cannot be read or written only makes compiling slower."""

    def __init__(self) -> None:
        self.folder = cache_folder() / "stages"
        self._code = code_key()

    def __call__(self, inputs: Sequence[object], build: Callable[[], Machine]) -> Machine:
        path = self.folder / f"{self._key(inputs)}.npz"
        damage = (OSError, EOFError, ValueError, KeyError, NotImplementedError, zipfile.BadZipFile)
        with suppress(*damage), path.open("rb") as file, np.load(file) as stored:
            return Machine(
                int(stored["start"]), stored["finals"], stored["sources"], stored["arcs"]
            )
        machine = build()
        if len(machine.arcs) >= LEAST_ARCS:
            with suppress(OSError, FstrulesError):
                self.folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                with atomic_file(path) as draft:
                    np.savez(draft, **vars(machine))
                self._prune()
        return machine

    def _key(self, inputs: Sequence[object]) -> str:
        digest = hashlib.blake2b(self._code.encode(), digest_size=16)
        for each in inputs:
            if isinstance(each, Machine):
                for part in (each.finals, each.sources, each.arcs):
                    digest.update(part.tobytes())
            digest.update(repr(each.start if isinstance(each, Machine) else each).encode())
        return digest.hexdigest()

    def _prune(self) -> None:
        size = 0
        for path in sorted(self.folder.glob("*.npz"), key=lambda path: -path.stat().st_atime):
            size += path.stat().st_size
            if size > KEPT_BYTES:
                path.unlink()
