import shutil
from pathlib import Path

import pytest

from tests.console_blocks import assert_page_runs

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("page", ["tutorial.md", "paradigms.md"])
def test_the_commands_of_a_worked_example_print_what_it_shows(tmp_path, page):
    examples = shutil.copytree(ROOT / "examples", tmp_path / "work")
    assert_page_runs(ROOT / "docs" / page, examples)
