"""Test paradigms: the YAML of Giella's morph-test, and lines of `lemma+TAGS<TAB>form`.

    Tests:
      Noun - kala:
        kala+N+Pl+Par: [kalu, kalasid, ~kalaid]

gives a case with two right forms, and one that must not be made.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from fstrules.formats.delimited import SAMPLE_LINES, has_content
from fstrules.formats.errors import FstrulesError, quoted
from fstrules.formats.sheets import is_workbook
from fstrules.formats.text import StrPath, read_lines, read_text, trim

if TYPE_CHECKING:
    import yaml

# Before a form or an analysis that must not be made.
WRONG = "~"

_TOP_KEY = re.compile(r"""["']?(?:Tests|Config)["']? *:(?:\s*(?:[#{].*)?)$""")
# A lemma may end in a plus, as C++ does.
_ANALYSIS = re.compile(r"(.+?)\+(?=[^+\s])(\S+)")
# What lookup tools print after a result.
_WEIGHT = re.compile(r"-?[0-9]+[.,][0-9]+")


class Case(NamedTuple):
    """An input of generation. With no forms of either kind, it must have none."""

    analysis: str
    forms: tuple[str, ...]
    wrong_forms: tuple[str, ...]
    line: int


def lemma_and_tags(analysis: str) -> tuple[str, tuple[str, ...]]:
    found = _ANALYSIS.fullmatch(analysis)
    return (found[1], tuple(found[2].split("+"))) if found else (analysis, ())


def read_paradigm_tests(path: StrPath, encoding: str | None = None) -> list[Case] | None:
    """None if the file is of neither kind."""
    if is_workbook(path):
        return None
    lines = (line for _, line in read_lines(path, encoding) if _is_data(line))
    sample = list(islice(lines, SAMPLE_LINES))
    if any(map(_TOP_KEY.match, sample)):
        return _from_yaml(read_text(path, encoding), path)
    if 2 * sum(_pair(line) is not None for line in sample) > len(sample):
        return merged(_from_lines(path, encoding))
    return None


def merged(cases: Iterable[Case]) -> list[Case]:
    """One case for each analysis, at its first line."""
    found: dict[str, Case] = {}
    for case in cases:
        first = found.get(case.analysis, case)
        found[case.analysis] = first._replace(
            forms=tuple(dict.fromkeys(first.forms + case.forms)),
            wrong_forms=tuple(dict.fromkeys(first.wrong_forms + case.wrong_forms)),
        )
    return list(found.values())


def _case(analysis: str, forms: Iterable[str], line: int) -> Case:
    """A ~ before the analysis turns the sense of all its forms around."""
    is_turned = analysis.startswith(WRONG)
    sides: tuple[list[str], list[str]] = [], []
    for form in forms:
        if bare := trim(form.removeprefix(WRONG)):
            sides[form.startswith(WRONG) != is_turned].append(bare)
    return Case(trim(analysis.removeprefix(WRONG)), tuple(sides[0]), tuple(sides[1]), line)


def _is_data(line: str) -> bool:
    return has_content(line) and not line.lstrip().startswith("#")


def _pair(line: str) -> tuple[str, str] | None:
    """The analysis and the form, in whichever order the line has them."""
    cells = [cell for cell in map(trim, line.split("\t")) if cell]
    if len(cells) == 3 and _WEIGHT.fullmatch(cells[2]):
        cells.pop()
    if len(cells) != 2:
        return None
    # A cell such as +N+Sg is a table's tags, and no analysis.
    analyses = [cell for cell in cells if cell[0] != "+" and lemma_and_tags(cell)[1]]
    if not analyses:
        return None
    return (cells[0], cells[1]) if analyses[0] == cells[0] else (cells[1], cells[0])


def _from_lines(path: StrPath, encoding: str | None) -> Iterator[Case]:
    for number, line in read_lines(path, encoding):
        if pair := _is_data(line) and _pair(line):
            yield _case(pair[0], [pair[1]], number)
        elif _is_data(line):
            cause = f"expected lemma+TAGS, a tab and the form, not {quoted(line)}"
            raise FstrulesError(cause, path, number)


def _from_yaml(text: str, path: StrPath) -> list[Case]:
    import yaml

    try:
        # Nodes have lines, and keep `on` and `no` as words, where values would be true and false.
        root = yaml.compose(text, yaml.BaseLoader)
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        cause = f"not valid YAML: {getattr(error, 'problem', None) or 'a character is not allowed'}"
        raise FstrulesError(cause, path, mark and mark.line + 1) from None
    except RecursionError:
        raise FstrulesError("the YAML nests too deeply", path) from None
    sections = [value for key, value in _entries(root, path) if key.value == "Tests"]
    cases = [
        case
        for tests in sections
        for _, section in _entries(tests, path)
        for case in merged(_yaml_case(*entry, path) for entry in _entries(section, path))
    ]
    if not cases:
        raise FstrulesError("there are no cases under Tests:", path)
    return cases


def _entries(node: "yaml.Node", path: StrPath) -> list[tuple["yaml.Node", "yaml.Node"]]:
    if node.value and not isinstance(node.value[0], tuple):
        cause = "expected Tests:, under it a name for each group, and under that lemma+TAGS: form"
        raise FstrulesError(cause, path, node.start_mark.line + 1)
    return list(node.value)


def _yaml_case(key: "yaml.Node", value: "yaml.Node", path: StrPath) -> Case:
    line = key.start_mark.line + 1
    forms = value.value if isinstance(value.value, list) else [value]
    if not all(isinstance(getattr(node, "value", None), str) for node in (key, *forms)):
        raise FstrulesError("expected lemma+TAGS: form, or a list of forms in [ ]", path, line)
    return _case(key.value, (node.value for node in forms), line)
