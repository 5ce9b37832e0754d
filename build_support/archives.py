"""Compile the built-in grammars into the package, so that using them needs no pynini.

A wheel has `fstrules/shipped/GRAMMAR.far`, where GRAMMAR is the key of the grammar's text. An
edited grammar has another key, and is compiled as usual. A source distribution has
`shipped/CODE/GRAMMAR.far`, where CODE is the key of the source code, so a patch outdates it too.
"""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from fstrules.api.grammar_key import SHIPPED, files_key, grammar_key
from fstrules.formats.errors import NEEDS_PYNINI

GRAMMARS = [path.parent for path in sorted(Path("grammars").glob("*/grammar.toml"))]


def carried_folder() -> Path:
    sources = (p for p in Path("fstrules").rglob("*") if p.suffix in (".py", ".pyx", ".hpp"))
    return Path(SHIPPED, files_key([str(p) for p in sorted(sources, key=Path.as_posix)]))


def archive_name(grammar: Path) -> str:
    return f"{grammar_key(grammar)}.far"


def are_carried() -> bool:
    return all((carried_folder() / archive_name(grammar)).is_file() for grammar in GRAMMARS)


def ship(built: Path) -> None:
    """Put the archives into the package under `built`, whose kernels are compiled."""
    target = built / "fstrules" / SHIPPED
    shutil.rmtree(target, ignore_errors=True)
    if are_carried():
        shutil.copytree(carried_folder(), target)
    elif find_spec("pynini"):
        target.mkdir()
        for grammar in GRAMMARS:
            _compile(grammar.absolute(), (target / archive_name(grammar)).absolute(), built)
    else:
        print(f"warning: the built-in grammars stay uncompiled; {NEEDS_PYNINI}", file=sys.stderr)


def _compile(grammar: Path, archive: Path, built: Path) -> None:
    command = [sys.executable, "-B", "-m", "fstrules", "compile", grammar, "--lean", "-o", archive]
    # Python looks in the working folder first, unless it is told not to.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONSAFEPATH"}
    subprocess.run(command, cwd=built, env=environment, check=True)
