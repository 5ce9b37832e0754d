"""The examples that a design gives each stage and each prefix table."""

from collections import Counter, defaultdict

from fstrules.grammar.stems.patterns import NO_CHANGE, Edit
from fstrules.grammar.stems.rules import PREFIX, STAGES
from fstrules.grammar.stems.table import History
from fstrules.learn.stems.generalisation import Example
from fstrules.learn.stems.paradigms.design import Design
from fstrules.learn.stems.paradigms.differences import front_edit
from fstrules.learn.stems.paradigms.staging import Variant, staged
from fstrules.learn.stems.paradigms.writing import PARTICLE_TABLE
from fstrules.learn.stems.stem_rules import Sections

# A longer change is no rule, and would not fit on a rule's line.
LONGEST_CHANGE = 16
# A change further from the end than this costs many states, so it must not be rare.
NEAR = 5
RARE_SHARE, MOST_NEEDED = 0.002, 4


def sections_of(design: Design) -> Sections:
    """No example asks about syllables: that gained nothing, and enlarges the transducers."""
    sections: Sections = defaultdict(list)
    histories: dict[Variant, History] = defaultdict(History)
    variants = [Variant(p.lemma, design.frames[p.tags].stem, p.stem) for p in design.parts]
    for pool in design.pools:
        own = (each for each in variants if each.slot.split(";")[0] == pool)
        changes = staged(own)
        uses = Counter(edit for _, edit in {(v.lemma, e) for v in changes for e in changes[v]})
        least = min(RARE_SHARE * len(changes), MOST_NEEDED)
        for variant, edits in changes.items():
            if all(_is_short(e) and (_reach(e) <= NEAR or uses[e] > least) for e in edits):
                histories[variant] = _add_stages(sections, pool, variant, edits)

    tables: dict[str, dict[Example, None]] = {
        name: {}
        for frame in design.frames.values()
        for name in (frame.front, frame.moves_particle and PARTICLE_TABLE)
        if name
    }
    for variant, parts in zip(variants, design.parts, strict=True):
        frame, backwards = design.frames[parts.tags], parts.base[::-1]
        if frame.front and _is_short(edit := front_edit(parts.stem, parts.base)):
            example = Example(parts.stem[::-1], histories[variant], edit, parts.lemma, False)
            tables[frame.front][example] = None
        edit = Edit.of(0, parts.particle[::-1], "")
        if frame.moves_particle and _is_short(edit) and edit.fits(backwards):
            tables[PARTICLE_TABLE][Example(backwards, History(), edit, parts.lemma, False)] = None
    nothing = Example("", History(), NO_CHANGE, "", False)
    return sections | {f"{PREFIX} {name}": list(each or [nothing]) for name, each in tables.items()}


def _add_stages(
    sections: Sections, pool: str, variant: Variant, edits: tuple[Edit, ...]
) -> History:
    word, history = variant.lemma, History(variant.slot)
    for stage, edit in zip(STAGES, edits, strict=True):
        sections[f"{stage} {pool}"].append(Example(word, history, edit, variant.lemma, False))
        word, history = edit.apply(word), history.after(stage, edit)
    return history._replace(slot=None)


def _reach(edit: Edit) -> int:
    return edit.offset + len(edit.source)


def _is_short(edit: Edit) -> bool:
    return edit.offset + max(len(edit.source), len(edit.target)) <= LONGEST_CHANGE
