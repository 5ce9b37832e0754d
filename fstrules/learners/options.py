"""What a user can tell a learner."""

from collections.abc import Callable
from dataclasses import dataclass

from fstrules.grammar.folder import Grammar


@dataclass(frozen=True)
class LearnOptions:
    # The grammar named by --sounds: its sounds, and its other written files if it has any.
    seed: Grammar | None = None
    encoding: str | None = None
    # Letters of context to each side, for the memory method.
    window: int = 5
    # Takes what the user should know but that stops nothing, such as entries left out.
    warn: Callable[[str], None] = lambda message: None
    # Takes the name of each step as it starts.
    progress: Callable[[str], None] = lambda step: None
    # Whether a grammar may have cells that the table lacks, made by analogy with those it has.
    analogy: bool = True
    # A folder with nothing but the user's own-rules.txt.
    own_rules: Grammar | None = None
