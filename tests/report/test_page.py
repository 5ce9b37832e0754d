import json
import os
import re
import subprocess
from html import unescape
from html.parser import HTMLParser
from pathlib import Path

import pytest

from fstrules.grammar.folder import Grammar
from fstrules.report.page import render

MARKUP = "</td></script><script>document.title='run'</script><img src=x> &amp;"
FILES = {
    "sounds.txt": "Z = W C\nW = a e i õ u\nC = Q l n s\nQ = k p t\n",
    "decision-list.txt": "[class 4]\n(Q1Q1) : (Q1W) 12 ; sepp-sepa\n",
    "rules.txt": f"""\
[end N;Gen]
ε -> a / C _ #  30 ; õun, sepp
ε -> i / C _ #  10 ; {MARKUP}
[end N;Par]
ε -> a / C _ #  7 ; õun
[grade N;Gen]
Q1Q1 -> Q1 / W _ W  1200 ; sepp
[combinations]
end 30
end grade 10
""",
    "exceptions.txt": "[words N]\nsusi N;Gen=soe\n",
}

# Uses the controls as a reader would, and notes the rules that are on the screen each time.
PROBE = """<script>
const seen = [];
for (const [id, value] of %s) {
  const control = document.getElementById(id);
  control.value = value;
  for (const event of ["input", "change"]) control.dispatchEvent(new Event(event));
  const cells = [...document.querySelectorAll("td.line")].filter((c) => c.checkVisibility());
  seen.push(cells.map((cell) => cell.textContent));
}
const found = { seen, title: document.title, shown: document.getElementById("shown").textContent };
document.body.textContent = JSON.stringify(found);
</script></body>"""


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts, self.addresses = [], [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)


@pytest.fixture(scope="module")
def grammar():
    return Grammar.create("stems", FILES)


def test_the_page_has_every_part_without_its_script(grammar):
    page = Page(render(grammar, "toy"))
    text = "|".join(page.texts)
    assert "Q| |k p t" in text
    assert "(Q1Q1) : (Q1W)|12|sepp-sepa|decision-list.txt:2" in text
    assert re.search(r"Q1Q1 -> Q1 / W _ W\|seppa → sepa\|1,200\|\d\.\d\d\|sepp\|rules.txt:7", text)
    assert "susi" in text.partition("|Exceptions|")[2].partition("|Exceptions|")[2]
    assert "end|75.0% (30)|end + grade|25.0% (10)" in text


def test_the_page_opens_with_the_classes_and_counts_rules_as_learn_does(tmp_path, cli):
    table = Path(__file__).parents[2] / "examples" / "turkish.tsv"
    said = cli("learn", table, "-o", tmp_path / "tr").stderr
    (tmp_path / "tr" / "own-rules.txt").write_text("[end N;DAT;SG]\np -> b / _ #\n")
    text = "|".join(Page(cli("report", tmp_path / "tr", "-o", "-").stdout).texts)
    assert f"Rules: {re.search(r'([0-9]+) rules,', said)[1]}. Your own rules: 1." in text
    classes = text.rpartition("|Inflection classes|")[2].partition("|Sound classes|")[0]
    assert "köpek| N |4 lemmas" in classes
    assert "|DAT|köpeğe|köpeklere|" in classes
    assert "|köpek → köpeğ|" in text
    assert "|…p → …b|" in text


def test_only_lemmas_with_forms_of_their_own_count_as_exceptions():
    lists = {
        "exceptions.txt": "[words N]\nsusi N;Gen=soe\nõun\n",
        "common-words.txt": "[common N]\nlill N;Gen=lille 50\n",
        "learned-exceptions.txt": "[lemmas N]\nsepp\ntuli\n"
        "[forms N]\ntuli N;Gen=tule\nsusi N;Par=sutt\n",
    }
    text = "|".join(Page(render(Grammar.create("stems", FILES | lists), "toy")).texts)
    assert "Exceptions: 2. Other listed words: 3." in text
    exceptions, _, others = text.rpartition("|Exceptions|")[2].partition("|Other listed words|")
    assert "tuli N;Gen=tule" in exceptions
    assert "lill" in others
    assert "lill" not in exceptions


def test_users_text_stays_text_and_nothing_is_loaded(grammar):
    page = Page(render(grammar, MARKUP))
    assert MARKUP in page.texts
    assert f"Grammar {MARKUP}" in page.texts
    assert page.tags.count("script") == 1
    assert "img" not in page.tags
    assert all(address.startswith("#") for address in page.addresses)


def test_the_filters_in_a_browser(grammar, tmp_path, require_tool):
    steps = {
        ("filter", "SEPP"): [],
        ("filter", "sepp"): ["rules.txt:2", "rules.txt:7", "decision-list.txt:2"],
        ("filter", " q1q1  -> "): ["rules.txt:7"],
        ("filter", "<img"): ["rules.txt:3"],
        ("filter", "soe"): ["exceptions.txt:2"],
        ("filter", "o\u0303un"): ["rules.txt:2", "rules.txt:5"],
        ("slot", "N;Gen"): ["rules.txt:2"],
        ("filter", ""): ["rules.txt:2", "rules.txt:3", "rules.txt:7"],
        ("stage", "grade"): ["rules.txt:7"],
    }
    page = tmp_path / "report.html"
    html = render(grammar, "toy").replace("</body>", PROBE % json.dumps(list(steps)))
    page.write_text(html, encoding="utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += [f"--user-data-dir={tmp_path / 'profile'}", *["--no-sandbox"] * (os.geteuid() == 0)]
    command = [require_tool("chromium"), *flags, "--dump-dom", page.as_uri()]
    dom = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120).stdout
    found = json.loads(unescape(re.search("<body>(.*)</body>", dom, re.DOTALL)[1]))
    assert found == {"seen": list(steps.values()), "title": "Grammar toy", "shown": "1 of 6 rows"}


def test_a_folder_and_its_archive_give_the_same_page(grammar, tmp_path, cli):
    grammar.save(tmp_path / "toy")
    cli("compile", "toy", "-o", "toy.far", cwd=tmp_path)
    cli("report", "toy", "-o", "folder.html", cwd=tmp_path)
    cli("report", "toy.far", "-o", "archive.html", cwd=tmp_path)
    folder, archive = ((tmp_path / f"{name}.html").read_bytes() for name in ("folder", "archive"))
    assert archive.replace(b"toy.far", b"toy") == folder
    assert os.fsencode(tmp_path) not in folder
    refused = cli("report", "toy", "-o", "toy/rules.txt", cwd=tmp_path, status=1)
    assert "would replace an input" in refused.stderr


@pytest.mark.long
def test_the_built_in_grammar(tmp_path, cli):
    cli("report", "et", "-o", tmp_path / "et.html")
    page = Page((tmp_path / "et.html").read_text(encoding="utf-8"))
    assert page.tags.count("section") == 8
    assert page.tags.count("tr") > 1000


@pytest.mark.parametrize(
    ("method", "data"),
    [
        ("memory", "huizen\thuis @@en\tN m\nbomen\tboom @@en\tN m\n"),
        ("templates", "sebere\tseberku\tV;PFV;1;SG\tsbr\ngedele\tgedelku\tV;PFV;1;SG\tgdl\n"),
    ],
)
def test_the_other_methods(tmp_path, cli, method, data):
    (tmp_path / "data.tsv").write_text(data, encoding="utf-8")
    cli("learn", "data.tsv", "--method", method, "-o", "learned", cwd=tmp_path)
    cli("report", "learned", "-o", "page.html", cwd=tmp_path)
    page = Page((tmp_path / "page.html").read_text(encoding="utf-8"))
    assert any(re.fullmatch(r"\w+\.txt:\d+", text) for text in page.texts)
    assert "rect" in page.tags
