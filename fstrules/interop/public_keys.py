"""The public keys of an archive, each as one transducer that reads from left to right.

Lookup composes the factors of a key as it searches. Other tools want the product, which a plain
archive stores and which an export makes if the archive is lean. For example, `generator` is a list
of parts in `compiled.keys`, and `with_whole_keys` puts their product in `compiled.whole`.
"""

from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import replace

from fstrules.compiler.compiled import Compiled, Part
from fstrules.compiler.machine import Machine
from fstrules.compiler.product import estimated_arcs, product
from fstrules.compiler.stems.build import STEM_SLOTS
from fstrules.compiler.stems.rewriter import rewriter, stage_keys
from fstrules.formats.errors import FstrulesError, suggestion
from fstrules.formats.far import PUBLIC_KEYS, STAGE_KEYS
from fstrules.formats.notice import notice
from fstrules.formats.progress import step
from fstrules.grammar.folder import Grammar
from fstrules.grammar.stems.model import StemGrammar
from fstrules.interop.flags import flags_of
from fstrules.interop.priority_union import priority_union

# From here on the user is told of --lean.
LARGE_ARCHIVE_BYTES = 100_000_000
# An arc and its share of the states, in the public keys of the sweep's grammars.
_BYTES_PER_ARC = 19
# The estimate is rough, so it counts only where it is this far past the limit.
_ESTIMATE_MARGIN = 2
# All public keys together are up to so many times the analyser, which is made first.
_ANALYSERS_IN_ALL = 3

Warn = Callable[[str], object]


def public_keys(compiled: Compiled) -> list[str]:
    """Those that the archive has, or that can be made from it."""
    derived = [*STAGE_KEYS, "rewriter"] if STEM_SLOTS in compiled.keys else []
    return [key for key in PUBLIC_KEYS if key in (*compiled.keys, *compiled.whole, *derived)]


def as_plain(compiled: Compiled, warn: Warn = notice) -> Compiled:
    """The archive with every public key as one transducer."""
    keys = public_keys(compiled)
    missing = {tuple(compiled.keys.get(key, [])) for key in keys if key not in compiled.whole}
    arcs = sum(map(estimated_arcs, missing)) / _ESTIMATE_MARGIN
    if missing and arcs * _BYTES_PER_ARC <= LARGE_ARCHIVE_BYTES:
        compiled = with_whole_keys(compiled, keys[:1], warn)
        arcs = len(compiled.whole[keys[0]].arcs) * min(len(missing), _ANALYSERS_IN_ALL)
    if arcs * _BYTES_PER_ARC > LARGE_ARCHIVE_BYTES:
        size = f"about {LARGE_ARCHIVE_BYTES // 10**6} MB or more"
        warn(f"the public keys will take {size}, and be slow to compose; --lean leaves them out")
    return with_whole_keys(compiled, keys, warn)


def as_lean(compiled: Compiled) -> Compiled:
    """The archive with only the factors that lookup composes."""
    return replace(compiled, whole={})


def with_whole_keys(compiled: Compiled, keys: Sequence[str], warn: Warn = notice) -> Compiled:
    """A copy that has these keys in `whole`. Its alphabet may have grown."""
    compiled = replace(compiled, alphabet=deepcopy(compiled.alphabet), whole=dict(compiled.whole))
    whole, known, grammar = compiled.whole, public_keys(compiled), None
    for key in keys:
        if key in whole:
            continue
        step(f"the public key {key}")
        if key in compiled.keys:
            # Two keys with the same parts share one product.
            same = [whole[name] for name in whole if compiled.keys.get(name) == compiled.keys[key]]
            whole[key] = same[0] if same else _key_product(compiled, compiled.keys[key], warn)
        elif key in known:
            # Lookup has no use for the stages and the rewriter, so they are made from the rules.
            grammar = grammar or StemGrammar.of(Grammar(compiled.sources))
            is_stage = key in STAGE_KEYS
            whole |= (
                stage_keys(compiled, grammar) if is_stage else {key: rewriter(compiled, grammar)}
            )
        else:
            raise FstrulesError(f"no key {key!r} among {', '.join(known)}{suggestion(key, known)}")
    return compiled


def _key_product(compiled: Compiled, parts: Sequence[Part], warn: Warn) -> Machine:
    flags = list(flags_of(compiled.alphabet))
    own = product([part for part in parts if not part.fallback], flags)
    fallbacks = [part for part in parts if part.fallback]
    if not fallbacks:
        return own
    return priority_union(own, product(fallbacks, flags), compiled.alphabet, warn)
