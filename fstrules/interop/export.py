"""The keys of an archive in another toolkit's format."""

from collections.abc import Sequence
from pathlib import Path
from unicodedata import normalize

import pynini

from fstrules.compiler.alphabet import Alphabet
from fstrules.compiler.arcs import has_wildcard, labels_of, only_arcs, widened, with_dead_ends
from fstrules.compiler.compiled import Compiled
from fstrules.compiler.machine import Machine
from fstrules.formats.atomic import atomic_file
from fstrules.formats.errors import FstrulesError
from fstrules.interop import dot, openfst
from fstrules.interop.att import write_att
from fstrules.interop.byte_labels import in_bytes
from fstrules.interop.flags import without_flags
from fstrules.interop.hfst_files import write_hfst
from fstrules.interop.public_keys import Warn, with_whole_keys
from fstrules.interop.reachable import TooLarge

# hfst-optimized-lookup and OpenFst know no wildcards, so for them these letters are spelled out:
# ASCII, Latin-1 and Latin Extended-A, Romanian, Greek, Cyrillic, and dashes, quotes and the euro.
_COMMON_LETTERS = (
    (0x20, 0x7E),
    (0xA0, 0x17F),
    (0x218, 0x21B),
    (0x386, 0x3CE),
    (0x400, 0x45F),
    (0x2010, 0x2026),
    (0x20AC, 0x20AC),
)
# Each setting of the flags copies the states that it reaches. More than this fills the memory.
_MOST_ARCS_WITHOUT_FLAGS = 10_000_000
FORMATS = ("hfst", "hfstol", "att", "openfst", "pynini", "dot", "lexc")


def export(
    compiled: Compiled,
    key: str,
    kind: str,
    path: Path,
    *,
    word: str | None = None,
    symbols: dict[int, str] | None = None,
    warn: Warn = lambda message: None,
) -> None:
    """`word` narrows a drawing to its paths; `symbols` is the input table of an OpenFst binary."""
    compiled = with_whole_keys(compiled, [key], warn)
    machine, alphabet = compiled.whole[key], compiled.alphabet
    if kind == "openfst":
        try:
            machine = without_flags(machine, alphabet, _MOST_ARCS_WITHOUT_FLAGS)
        except TooLarge:
            warn("too large without its flag diacritics; OpenFst will take them for plain symbols")
    if kind in ("hfstol", "openfst") and symbols is None:
        machine = _with_common_letters(machine, alphabet)
    with atomic_file(path) as draft:
        if kind == "dot":
            if word is not None:
                machine = dot.paths_of(machine, alphabet, normalize("NFC", word))
            draft.write_bytes(dot.drawing(machine, alphabet).encode())
        elif kind == "att":
            write_att(_with_whole_alphabet(machine, alphabet), alphabet, draft)
        elif kind != "openfst":
            write_hfst(_with_whole_alphabet(machine, alphabet), alphabet, kind, draft, path)
        elif symbols is not None:
            openfst.write_for_symbols(machine, alphabet, symbols, draft)
        else:
            names = openfst.openfst_names(alphabet)
            openfst.write_openfst(machine, names, names, draft)


def export_for_pynini(compiled: Compiled, keys: Sequence[str], path: Path, warn: Warn) -> None:
    """A FAR whose transducers read and write plain Python strings."""
    compiled = with_whole_keys(compiled, keys, warn)
    with atomic_file(path) as draft, pynini.Far(str(draft), "w") as far:
        for key in sorted(keys):
            try:
                machine = without_flags(
                    compiled.whole[key], compiled.alphabet, _MOST_ARCS_WITHOUT_FLAGS
                )
            except TooLarge as error:
                cause = f"without its flag diacritics, which pynini lacks, {key} is {error}"
                raise FstrulesError(cause) from None
            if key == "rewriter":
                # It copies plain text, and would copy the tags that it should apply.
                machine = only_arcs(machine, machine.arcs["input"] != ord("+"))
            far[key] = in_bytes(machine, compiled.alphabet).to_fst().arcsort("ilabel")


def _with_common_letters(machine: Machine, alphabet: Alphabet) -> Machine:
    if not has_wildcard(machine.arcs).any():
        return machine
    known = set(alphabet.letters())
    alphabet.spell(chr(code) for first, last in _COMMON_LETTERS for code in range(first, last + 1))
    return widened(machine, set(alphabet.letters()) - known)


def _with_whole_alphabet(machine: Machine, alphabet: Alphabet) -> Machine:
    """Every known letter on some arc, or HFST and foma would let the wildcards match it."""
    if not has_wildcard(machine.arcs).any():
        return machine
    return with_dead_ends(machine, set(alphabet.letters()) - labels_of(machine, "input"))
