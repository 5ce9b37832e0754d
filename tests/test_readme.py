import re
import shutil
from pathlib import Path

import pytest

from tests.console_blocks import assert_page_runs

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_readme_shows_real_output(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    assert_page_runs(ROOT / "README.md", tmp_path)


def test_the_smallest_grammar_of_the_manual_works(tmp_path, cli):
    page = (ROOT / "docs" / "grammar-format.md").read_text("utf-8")
    for name, text in re.findall(r"```\n[#;] (\S+)\n(.*?)```", page, re.DOTALL)[:3]:
        (tmp_path / name).write_text(text, "utf-8")
    assert cli("generate", "-g", tmp_path, "-n", 1, "sepp+N+Gen").stdout.split()[1] == "sepa"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {"", *(re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings)}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        assert not anchor or anchor in anchors(path), f"{target}#{anchor}"
