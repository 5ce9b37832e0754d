"""Imports run one way, and the public surface is what the manual lists."""

import ast
import pkgutil
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import fstrules

PACKAGE = Path(fstrules.__file__).parent
MAY_IMPORT = {
    "formats": set(),
    "grammar": {"formats"},
    "learners": {"formats", "grammar"},
    "compiler": {"formats", "grammar", "pynini"},
    # Only Morphology.tag names the tagger, and imports it when it is called.
    "lookup": {"formats", "tagging"},
    "interop": {"formats", "grammar", "compiler", "lookup", "pynini"},
    "weighing": {"formats", "grammar", "compiler", "lookup"},
    "tagging": {"formats", "grammar", "lookup", "weighing"},
    "scoring": {"formats", "grammar", "learners", "compiler", "lookup", "tagging"},
    "suggesting": {"formats", "grammar", "lookup"},
    "report": {"formats", "grammar"},
    "api": {
        *("formats", "grammar", "learners", "compiler", "lookup"),
        *("interop", "weighing", "tagging", "scoring", "suggesting"),
    },
}


def imported_names(path):
    """Of every import in a file, also inside functions. `from a import b` gives a.b."""
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def imported_layers(path):
    for first, *rest in (name.split(".") for name in imported_names(path)):
        if first in ("pynini", "pywrapfst"):
            yield "pynini"
        elif first == "fstrules" and rest:
            yield rest[0]


def import_circle(package):
    """Modules of which each is imported by the next, and the last is the first; or else None."""
    modules = {}
    for path in package.rglob("*.py"):
        name = ".".join(path.relative_to(package.parent).with_suffix("").parts)
        modules[name.removesuffix(".__init__")] = path

    def module_of(name):
        return name if name in modules else name.rpartition(".")[0]

    imports = {name: set(map(module_of, imported_names(path))) for name, path in modules.items()}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return None


def test_the_package_has_no_import_circle():
    assert import_circle(PACKAGE) is None


@pytest.mark.parametrize(
    "closing",
    [
        "import toy.cache",
        "from toy import cache",
        "from toy import load",
        "def compile():\n    from toy.cache import load",
        "if TYPE_CHECKING:\n    from toy.cache import Cache",
    ],
)
def test_a_circle_is_found_however_it_is_closed(tmp_path, closing):
    (toy := tmp_path / "toy").mkdir()
    (toy / "__init__.py").write_text("from toy.cache import load")
    (toy / "cache.py").write_text("from toy.building import compile")
    (toy / "building.py").write_text("import os")
    assert import_circle(toy) is None
    (toy / "building.py").write_text(closing)
    assert {"toy.cache", "toy.building"} <= set(import_circle(toy))


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_those_before_it(layer):
    paths = list((PACKAGE / layer).rglob("*.py"))
    assert paths
    allowed = {layer, "version", *MAY_IMPORT[layer]}
    wrong = {(p.name, name) for p in paths for name in imported_layers(p) if name not in allowed}
    assert not wrong


def test_the_public_names():
    classes = ["FstrulesError", "Grammar", "Morphology", "Result"]
    names = [*classes, "classes", "compile", "evaluate", "export", "learn", "load"]
    names += ["suggest", "test", "weigh"]
    assert fstrules.__all__ == names
    assert all(callable(getattr(fstrules, name)) for name in names)


def test_no_module_has_a_public_name():
    """Importing it would put the module in the place of the function."""
    assert not {module.name for module in pkgutil.iter_modules(fstrules.__path__)} & set(
        fstrules.__all__
    )


def test_lookup_does_not_load_the_tagger_and_the_tagger_does_not_load_pynini():
    program = (
        "import sys, fstrules.cli.analyze; assert 'fstrules.tagging' not in sys.modules;"
        "import fstrules.tagging.output, fstrules.tagging.learning;"
        "assert 'pynini' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
