"""A wheel built from the sdist holds all that the program needs outside the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
SOURCES = ["fstrules", "grammars", "pyproject.toml", "setup.py", "MANIFEST.in", "README.md"]


def test_the_wheel_works_on_its_own(tmp_path):
    source = tmp_path / "source"
    source.mkdir()
    built = shutil.ignore_patterns("*.so", "_*.c", "_*.cpp", "__pycache__")
    for name in [*SOURCES, "LICENSE"]:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, source / name, ignore=built)
        else:
            shutil.copy(ROOT / name, source)
    building = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, source]
    subprocess.run(building, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
        names = set(archive.namelist())

    kinds = {".py", ".pyi", ".txt", ".tsv", ".toml", ".css", ".js", ".html", ".typed"}
    wanted = {p.relative_to(source) for p in (source / "fstrules").rglob("*") if p.suffix in kinds}
    wanted |= {"fstrules" / p.relative_to(source) for p in (source / "grammars").glob("*/*")}
    assert {path.as_posix() for path in wanted} <= names

    program = (
        "import fstrules; print(fstrules.__file__, fstrules.load().analyze('sepale')[0].output)"
    )
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    shown = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, env=environment)
    assert shown.decode() == f"{tmp_path}/site/fstrules/__init__.py sepp+N+Sg+All\n"


def test_without_pynini_compiling_from_python_says_how_to_get_it():
    program = "import sys, fstrules; sys.modules['pynini'] = None; fstrules.compile"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "conda install -c conda-forge pynini" in done.stderr
