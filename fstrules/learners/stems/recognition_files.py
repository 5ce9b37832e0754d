"""The files with which a new grammar recognises stem changes."""

from collections.abc import Callable, Iterable

from fstrules.grammar.folder import Grammar
from fstrules.grammar.sounds import SOUNDS_FILE, Sounds
from fstrules.grammar.stems.decision_list import DECISION_LIST_FILE
from fstrules.learners.stems.distribution import DISTRIBUTION_FILE, Distribution
from fstrules.learners.stems.examples import EXAMPLES_FILE, examples_text, read_examples
from fstrules.learners.stems.recognition import Recogniser
from fstrules.learners.stems.stlearn import learn_decision_list
from fstrules.learners.stems.untagged import aligned_examples

_ALIGNED = "; Stem, variant and class of change, tagged by aligning the training pairs.\n"


def recognition_files(
    seed: Grammar | None,
    sounds: Sounds,
    pairs: Iterable[tuple[str, str]],
    warn: Callable[[str], None],
) -> dict[str, str]:
    """Learn the decision list from the seed's tagged examples, or else from aligned pairs.

    A seed that has a decision list but no examples keeps its list.
    """
    seed = seed or Grammar({})
    kept = (EXAMPLES_FILE, DISTRIBUTION_FILE)
    files = {name: seed.files[name] for name in kept if name in seed.files}
    distribution = Distribution(seed.lines(DISTRIBUTION_FILE), sounds)
    examples = read_examples(seed.lines(EXAMPLES_FILE), distribution)
    if not examples and DECISION_LIST_FILE in seed.files:
        return {**files, DECISION_LIST_FILE: seed.files[DECISION_LIST_FILE]}
    if not examples:
        changed = sorted({(stem, variant) for stem, variant in pairs if stem != variant})
        sites = [distribution.site(stem, variant) for stem, variant in changed if stem and variant]
        examples = aligned_examples(sites, sounds)
        files[EXAMPLES_FILE] = _ALIGNED + examples_text(examples)
        # The user tagged none of these, and so could not mend one that contradicts another.
        warn = _unsaid
    files[DECISION_LIST_FILE] = learn_decision_list(examples, sounds, warn).text()
    return files


def seed_recogniser(seed: Grammar | None, sounds: Sounds) -> Recogniser | None:
    """The recogniser that the seed's tagged examples or decision list give, if it has either."""
    if seed is None or seed.files.keys().isdisjoint((EXAMPLES_FILE, DECISION_LIST_FILE)):
        return None
    # What is wrong with the examples is said when the new grammar's files are made of them.
    files = recognition_files(seed, sounds, [], _unsaid)
    return Recogniser.of(Grammar.create("stems", {**files, SOUNDS_FILE: sounds.text()}))


def _unsaid(message: str) -> None:
    pass
