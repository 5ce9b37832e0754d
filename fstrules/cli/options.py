"""Options that several commands share. Each is a decorator."""

from __future__ import annotations

import codecs
from collections.abc import Callable
from typing import Any, TypeVar

import click

F = TypeVar("F", bound=Callable[..., Any])


def _known_encoding(_context: click.Context, _option: click.Parameter, name: str | None) -> Any:
    try:
        if name is not None:
            "".encode(name)
            codecs.getincrementaldecoder(name)
    except (LookupError, ValueError):
        raise click.BadParameter(f"{name!r} is not a known text encoding") from None
    return name


grammar_option = click.option(
    "-g",
    "--grammar",
    default="et",
    metavar="GRAMMAR",
    help="A built-in name, a grammar folder or a .far archive (default: et).",
)
encoding_option = click.option(
    "--encoding",
    metavar="NAME",
    callback=_known_encoding,
    help="The encoding of the input, if it is not recognised, such as cp1257.",
)
relax_option = click.option(
    "--relax",
    is_flag=True,
    help="Find listed words also without their diacritics, and as variants.txt spells them.",
)
lean_option = click.option(
    "--lean",
    is_flag=True,
    help="Only the small transducers that fstrules itself needs: quicker, and much smaller.",
)


def format_option(*names: str) -> Callable[[F], F]:
    """`-f`, passed as `output_format`. The first name is the default."""
    return click.option(
        "-f",
        "--format",
        "output_format",
        type=click.Choice(names),
        default=names[0],
        help=f"The output format (default: {names[0]}).",
    )


def _not_negative(_context: click.Context, _option: click.Parameter, value: float | None) -> Any:
    if value is not None and not value >= 0:
        raise click.BadParameter("must be 0 or more")
    return value


def lookup_options(command: F) -> F:
    """What `analyze` and `generate` have in common."""
    options = [
        grammar_option,
        click.option("-i", "--input", "path", metavar="FILE", help="Read one item a line."),
        click.option(
            "-n",
            default=5,
            metavar="N",
            callback=_not_negative,
            help="The number of best results (default: 5); 0 is all, up to 10,000.",
        ),
        click.option(
            "--beam",
            type=float,
            metavar="W",
            callback=_not_negative,
            help="Only results that weigh at most W more than the best.",
        ),
        click.option(
            "--guess",
            type=click.Choice(["always", "unknown", "never"]),
            default="always",
            help="When to guess; unknown is only where nothing is listed (default: always).",
        ),
        click.option("--stems", is_flag=True, help="Work on bare stem variants, without endings."),
        click.option("--trace", is_flag=True, help="Show the rules behind each result."),
        click.option(
            "-j",
            "--jobs",
            type=click.IntRange(1, 256),
            default=1,
            metavar="N",
            help="Search in N threads; the output is the same (default: 1).",
        ),
        encoding_option,
    ]
    for option in reversed(options):
        command = option(command)
    return command
