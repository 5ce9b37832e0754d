"""The `fstrules` command. Each subcommand's module is imported only when it is called."""

from __future__ import annotations

import atexit
import gc
import importlib
import io
import os
import sys

import click

from fstrules.formats.errors import NEEDS_PYNINI, FstrulesError, suggestion
from fstrules.version import __version__

COMMANDS = [
    "analyze",
    "generate",
    "tag",
    "explain",
    "learn",
    "compile",
    "weigh",
    "export",
    "test",
    "evaluate",
    "classes",
    "suggest",
    "report",
    "fetch",
]
# The exit status by which a shell reports a death by SIGINT.
INTERRUPTED = 130
# The same for SIGPIPE.
PIPE_CLOSED = 141


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return COMMANDS

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            if ctx.resilient_parsing:
                return None
            ctx.fail(f"No such command {cmd_name!r}{suggestion(cmd_name, COMMANDS) or '.'}")
        command: click.Command = importlib.import_module(f"fstrules.cli.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> None:
        try:
            super().invoke(ctx)
            sys.stdout.flush()
        except KeyboardInterrupt:
            _leave(INTERRUPTED)
        except BrokenPipeError:
            _leave(PIPE_CLOSED)
        except FstrulesError as error:
            _fail(error)
        except OSError as error:
            _fail(FstrulesError(error.strerror or str(error), _file_of(error)))
        except MemoryError:
            _fail("out of memory")
        except ImportError:
            import traceback

            # Missing or broken: a failed install of pynini is the commonest trouble.
            if not any(name in traceback.format_exc() for name in ("pynini", "pywrapfst")):
                raise
            _fail(NEEDS_PYNINI)


def _file_of(error: OSError) -> str | None:
    return (
        os.fsdecode(error.filename)
        if isinstance(error.filename, str | bytes | os.PathLike)
        else None
    )


def _fail(message: object) -> None:
    click.echo(f"fstrules: {' '.join(str(message).splitlines())}", err=True)
    _leave(1)


def _leave(status: int) -> None:
    try:
        sys.stdout.flush()
    except OSError:
        # Or Python would try again on its way out, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="fstrules", message="%(prog)s %(version)s")
def commands() -> None:
    """Learn weighted rewriting rules, compile them to transducers, and look words up.

    \b
    Example:
      fstrules analyze sepale
      fstrules generate sepp+N+Sg+All
      fstrules tag "Lapsed mängivad õues."
    """


def main() -> None:
    if sys.stdout is None:
        sys.exit("fstrules: standard output is closed")
    # Output is UTF-8 whatever the locale, as the input is.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    # NumPy would start a thread for each core, and they spin. No command multiplies large matrices.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Python would search all objects for cycles on its way out, which after a compile is slow.
    atexit.register(gc.freeze)
    commands(prog_name="fstrules")
