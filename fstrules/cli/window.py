"""The option that `learn` and `evaluate` share. Its imports would slow the start of lookup."""

import click

from fstrules.grammar.memory.rules import MAX_WINDOW
from fstrules.learners.options import LearnOptions

window_option = click.option(
    "--window",
    type=click.IntRange(1, MAX_WINDOW),
    default=LearnOptions.window,
    show_default=True,
    metavar="N",
    help="Letters of context to each side, for the memory method.",
)
