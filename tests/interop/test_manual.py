import re
import shutil
from pathlib import Path

import pytest

from tests.console_blocks import assert_page_runs

ROOT = Path(__file__).parents[2]


@pytest.mark.long
def test_the_hfst_page_gives_what_it_shows(tmp_path, require_tool, monkeypatch):
    require_tool("hfst-lexc")
    require_tool("fstcompose")
    page, folder = ROOT / "docs" / "hfst.md", shutil.copytree(ROOT / "examples", tmp_path / "work")
    assert_page_runs(page, folder)

    monkeypatch.chdir(folder)
    [program], names = re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.DOTALL), {}
    exec(program, names)
    calls = re.findall(r"^(rewrite\..*)  # (.*)$", program, re.MULTILINE)
    assert [repr(eval(call, names)) for call, _ in calls] == [shown for _, shown in calls] != []
