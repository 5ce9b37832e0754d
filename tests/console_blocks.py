"""Run the `console` blocks of a page of the manual."""

import os
import re
import subprocess
import sys
from pathlib import Path


def commands_of(page):
    """Each `$ command` with the output that the page shows for it."""
    blocks = re.findall(
        r"^```console\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE
    )
    shown = (text for block in blocks for text in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:])
    return [tuple(text.split("\n", 1)) for text in shown]


def assert_page_runs(page, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    commands = commands_of(page)
    assert commands
    for command, output in commands:
        done = subprocess.run(
            ["bash", "-c", command],
            cwd=folder,
            env={**os.environ, "PATH": path},
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == 0, f"{command}\n{done.stderr}"
        assert done.stdout.rstrip("\n") == output.rstrip("\n"), command
