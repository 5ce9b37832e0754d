import shutil
from pathlib import Path

import pytest

from tests.console_blocks import assert_page_runs

ROOT = Path(__file__).parents[2]


@pytest.mark.long
def test_the_commands_of_the_weighing_page_print_what_it_shows(tmp_path, require_tool):
    require_tool("hfst-lexc")
    folder = shutil.copytree(ROOT / "examples", tmp_path / "work")
    assert_page_runs(ROOT / "docs" / "weighing.md", folder)
