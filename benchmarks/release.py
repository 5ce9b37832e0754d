"""The last release, built from git, as a peer. FSTRULES_RELEASE may name an installed one."""

import os
import subprocess
import sys
from functools import cache

from benchmarks.harness import ROOT, WORK

COMMIT = "63b9e34"


@cache
def command():
    """The path of its `fstrules` command."""
    if installed := os.environ.get("FSTRULES_RELEASE"):
        return installed
    folder = WORK / f"release-{COMMIT}"
    script = folder / "fstrules-command"
    if not script.exists():
        folder.mkdir(exist_ok=True)
        tree = subprocess.check_output(["git", "archive", COMMIT], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=tree, cwd=folder, check=True)
        build = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"]
        subprocess.run(build, cwd=folder, check=True, capture_output=True)
        # A script's own folder comes first on the path, so this imports the release.
        script.write_text(f"#!{sys.executable}\nfrom fstrules.cli.main import main\nmain()\n")
        script.chmod(0o755)
    return script


def copy_grammar(name, folder):
    """Write one of its built-in grammars to a new folder."""
    folder.mkdir()
    tree = subprocess.check_output(["git", "archive", f"{COMMIT}:grammars/{name}"], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=tree, cwd=folder, check=True)
