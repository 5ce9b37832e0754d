"""An earlier commit, built from git, for the sweep to compare a change with."""

import subprocess
import sys
from functools import cache

from benchmarks.harness import ROOT, WORK


@cache
def command(commit):
    """The path of its `fstrules` command."""
    folder = WORK / f"release-{commit}"
    script = folder / "fstrules-command"
    if not script.exists():
        folder.mkdir(exist_ok=True)
        tree = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "-x"], input=tree, cwd=folder, check=True)
        build = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"]
        subprocess.run(build, cwd=folder, check=True, capture_output=True)
        # A script's own folder comes first on the path, so this imports the release.
        script.write_text(f"#!{sys.executable}\nfrom fstrules.cli.main import main\nmain()\n")
        script.chmod(0o755)
    return script
