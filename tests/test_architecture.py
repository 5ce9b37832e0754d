"""Imports run one way, and the public surface is what the manual lists."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import fstrules

PACKAGE = Path(fstrules.__file__).parent
MAY_IMPORT = {
    "formats": set(),
    "grammar": {"formats"},
    "learn": {"formats", "grammar"},
    "compiler": {"formats", "grammar", "pynini"},
    # Only Morphology.tag names the tagger, and imports it when it is called.
    "lookup": {"formats", "tagging"},
    "interop": {"formats", "grammar", "compiler", "lookup", "pynini"},
    "weighing": {"formats", "grammar", "compiler", "lookup"},
    "tagging": {"formats", "grammar", "lookup", "weighing"},
    "evaluate": {"formats", "grammar", "learn", "compiler", "lookup", "tagging"},
    "report": {"formats", "grammar"},
    "api": {
        *("formats", "grammar", "learn", "compiler", "lookup"),
        *("interop", "weighing", "tagging", "evaluate"),
    },
}


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        if isinstance(node, ast.ImportFrom):
            names = [node.module]
        for first, *rest in (name.split(".") for name in names):
            if first in ("pynini", "pywrapfst"):
                yield "pynini"
            elif first == "fstrules" and rest:
                yield rest[0]


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_before_it(layer):
    paths = list((PACKAGE / layer).rglob("*.py"))
    assert paths
    allowed = {layer, *MAY_IMPORT[layer]}
    wrong = {(p.name, name) for p in paths for name in imported_layers(p) if name not in allowed}
    assert not wrong


def test_the_public_names():
    names = [
        "FstrulesError",
        "Grammar",
        "Morphology",
        "Result",
        "compile",
        "export",
        "learn",
        "load",
        "weigh",
    ]
    assert fstrules.__all__ == names
    assert all(callable(getattr(fstrules, name)) for name in names)


def test_learn_stays_a_function_after_its_subpackage_is_imported():
    program = "import fstrules.learn.stems.learner, fstrules; print(callable(fstrules.learn))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "True\n"


def test_lookup_does_not_load_the_tagger_and_the_tagger_does_not_load_pynini():
    program = (
        "import sys, fstrules.cli.analyze; assert 'fstrules.tagging' not in sys.modules;"
        "import fstrules.tagging.output, fstrules.tagging.learning;"
        "assert 'pynini' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
