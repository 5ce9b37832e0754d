import shutil
from pathlib import Path

from tests.console_blocks import assert_page_runs

ROOT = Path(__file__).parents[1]


def test_the_commands_of_the_tutorial_print_what_it_shows(tmp_path):
    examples = shutil.copytree(ROOT / "examples", tmp_path / "work")
    assert_page_runs(ROOT / "docs" / "tutorial.md", examples)
