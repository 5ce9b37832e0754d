"""An archive, opened for searching."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from functools import cached_property
from itertools import groupby
from typing import Any, TypeVar

from fstrules.formats import far
from fstrules.formats.errors import FstrulesError
from fstrules.lookup import _kernel
from fstrules.lookup.paradigm import Paradigm

T = TypeVar("T")

# The kernel composes a group of factors lazily, and keeps the states for later words. With more
# factors than this, the product has so many states that a word seldom finds one already built.
# Chosen on the tables of the sweep.
MOST_IN_PRODUCT = 7


class Archive:
    """`source` is a path, or the bytes of an archive.

    `rebuild`, if given, makes the archive anew and returns its path, should it prove damaged.
    """

    def __init__(
        self,
        source: str | os.PathLike[str] | bytes,
        rebuild: Callable[[], str | os.PathLike[str]] | None = None,
    ) -> None:
        self._rebuild = rebuild
        self._repairing = threading.Lock()
        self._paradigms: dict[str, Paradigm] = {}
        self._open(source)

    def _open(self, source: str | os.PathLike[str] | bytes) -> None:
        file = far.Far(source)
        manifest = file.manifest
        try:
            # Adding to "" raises an error for any value that is not a string.
            self.method: str = "" + manifest["method"]
            self.facts: dict[str, Any] = dict(manifest["facts"].items())
            self.gaps = frozenset("" + analysis for analysis in self.facts.get("gaps", ()))
            self.keys: list[str] = list(manifest["cascades"].keys())
            self.slots: dict[str, list[tuple[str, ...]]] = {
                key: [tuple("" + tag for tag in slot) for slot in slots]
                for key, slots in manifest["slots"].items()
            }
            (symbols, _), flags = manifest["symbols"], manifest["flags"]
            image = _kernel.Image(file.data, file.covered, file.sums, symbols, flags)
        except far.MALFORMED as error:
            raise far.damaged(file.path, error) from None
        self.path = os.path.abspath(file.path)  # noqa: PTH100
        self._opened = _Opened(file, image)

    def sources(self) -> dict[str, str]:
        """The files of the grammar that it was compiled from."""
        return self._read(lambda opened: opened.file.sources())

    def verify(self) -> None:
        """Check all of it now, instead of each block as it is read."""
        self._read(lambda opened: opened.file.verify(0, opened.file.covered))

    def paradigm(self, key: str) -> Paradigm:
        if key not in self._paradigms:
            tags = self._read(lambda opened: opened.input_tags(key))
            self._paradigms[key] = Paradigm(self.slots.get(key, []), tags)
        return self._paradigms[key]

    def require(self, key: str) -> None:
        if key not in self.keys:
            needs = ", which --stems needs" if key.startswith("stem_") else ""
            raise FstrulesError(f"this {self.method} grammar has no {key}{needs}", self.path)

    def variants(self) -> list[tuple[str, str]]:
        """For `--relax`: what may be typed, and the letters that are meant."""
        return self._read(lambda opened: opened.variants)

    def use(self, key: str, action: Callable[[_kernel.Transducer], T], relaxed: bool = False) -> T:
        """Run `action` on a key's transducer, with damage mended or put in a user's words."""
        return self._read(lambda opened: action(opened.transducer(key, relaxed)))

    def _read(self, action: Callable[[_Opened], T]) -> T:
        """Run `action`. If it meets damage, rebuild the archive once and run it again."""
        while True:
            opened = self._opened
            try:
                return action(opened)
            except UnicodeEncodeError:
                raise FstrulesError("the input is not valid Unicode") from None
            except ValueError as error:
                damage = far.damaged(opened.file.path, error)
            except far.Damaged as error:
                damage = error
            with self._repairing:
                # Otherwise another thread has rebuilt it meanwhile.
                if opened is self._opened:
                    if self._rebuild is None:
                        raise damage
                    rebuild, self._rebuild = self._rebuild, None
                    self._open(rebuild())


class _Opened:
    """One mapped file, with the transducers of its keys. A rebuild replaces all of it at once."""

    def __init__(self, file: far.Far, image: _kernel.Image) -> None:
        self.file = file
        self._image = image
        self._transducers: dict[tuple[str, bool], _kernel.Transducer] = {}

    def transducer(self, key: str, relaxed: bool) -> _kernel.Transducer:
        if (key, relaxed) not in self._transducers:
            try:
                variants = self.variants if relaxed else []
                self._transducers[key, relaxed] = self._assemble(key, variants)
            except far.MALFORMED as error:
                raise far.damaged(self.file.path, error) from None
        return self._transducers[key, relaxed]

    @cached_property
    def variants(self) -> list[tuple[str, str]]:
        from fstrules.formats.variants import VARIANTS_FILE, read_variants, without_diacritics

        sources, symbols = self.file.sources(), self.file.symbols().values()
        text = sources.get(VARIANTS_FILE) or sources.get(far.GUESSER_SOURCES + VARIANTS_FILE, "")
        return [*without_diacritics(filter(None, symbols)), *read_variants(text, VARIANTS_FILE)]

    def input_tags(self, key: str) -> list[str]:
        try:
            names = self.file.symbols()
            return [names[label][1:] for label in self._long_inputs(key) if names[label][0] == "+"]
        except far.MALFORMED as error:
            raise far.damaged(self.file.path, error) from None

    def _long_inputs(self, key: str) -> list[int]:
        """The symbols of several letters that the key reads."""
        manifest, labels = self.file.manifest, set()
        for part in manifest["cascades"].get(key, []):
            first = part["factors"][0]
            side = "long_outputs" if first["inverted"] else "long_inputs"
            labels.update(manifest["machines"][first["key"]][side])
        return sorted(labels)

    def _assemble(self, key: str, variants: list[tuple[str, str]]) -> _kernel.Transducer:
        """Tell the kernel where the factors of each part lie. Nothing is composed yet."""
        manifest = self.file.manifest
        machines = manifest["machines"]

        def factor(use: dict[str, Any]) -> _kernel.Factor:
            return machines[use["key"]], use["start"], use["backwards"], use["inverted"]

        def groups(uses: list[dict[str, Any]]) -> list[_kernel.Group]:
            """Neighbours of one named group and one direction are searched as one product."""
            found: list[_kernel.Group] = []
            names = manifest.get("groups", {})
            for (name, _), run in groupby(uses, lambda f: (names.get(f["key"]), f["backwards"])):
                factors = list(map(factor, run))
                size = MOST_IN_PRODUCT if name else 1
                found += [
                    (factors[at : at + size], bool(name)) for at in range(0, len(factors), size)
                ]
            return found

        parts = [
            (groups(part["factors"]), part["source"], part["guessed"], part["fallback"])
            for part in manifest["cascades"][key]
        ]
        generates = key.endswith("generator")
        # The acceptor of listed lemmas. Beside a lexicon, the generator guesses nothing for these.
        listed = machines.get(far.LISTED) if generates else None
        # It is walked without lookahead, so any bytes of the archive will do for that table.
        listed = listed and {"lookahead": 0, **listed}
        guesses_listed = not manifest["facts"].get("lexicon")
        return _kernel.Transducer(
            self._image, parts, self._long_inputs(key), generates, listed, guesses_listed, variants
        )
