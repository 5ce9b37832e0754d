"""The source distribution and its wheel hold all that the program needs, and ask for no pynini."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import venv
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SOURCES = ["fstrules", "grammars", "build_support", "LICENSES"]
SOURCES += ["pyproject.toml", "setup.py", "MANIFEST.in", "README.md", "LICENSE", "NOTICE"]


def python_without_pynini(folder):
    """A new environment that has this one's packages, but neither pynini nor the checkout."""
    venv.create(folder)
    site = next(folder.glob("lib/*/site-packages"))
    for path in Path(sysconfig.get_path("purelib")).iterdir():
        if not any(name in path.name for name in ("pynini", "pywrapfst", "fstrules")):
            (site / path.name).symlink_to(path)
    return folder / "bin" / "python", site


def build(python, kind, source, output):
    command = [python, "-m", "build", "--no-isolation", kind, "--outdir", output, source]
    subprocess.run(command, check=True, capture_output=True, cwd=output.parent)
    (built,) = output.iterdir()
    return built


def copy_of_the_checkout(source):
    source.mkdir()
    for name in SOURCES:
        if (ROOT / name).is_dir():
            skipped = shutil.ignore_patterns("*.so", "_*.c", "_*.cpp", "__pycache__")
            shutil.copytree(ROOT / name, source / name, ignore=skipped)
        else:
            shutil.copy(ROOT / name, source)
    return with_built_kernels(source)


def with_built_kernels(source):
    """Put the checkout's kernels where setuptools would build them from these same sources."""
    sources = [
        path for kind in ("pyx", "pxd", "hpp") for path in ROOT.glob(f"fstrules/**/*.{kind}")
    ]
    assert sources
    for path in sources:
        assert (source / path.relative_to(ROOT)).read_bytes() == path.read_bytes()
    platform = f"lib.{sysconfig.get_platform()}-{sys.implementation.cache_tag}"
    # setuptools skips what is newer than its source, so the order of copying counts.
    for pattern in ("_*.c", "_*.cpp", "*.so"):
        folder = source / ".setuptools" / platform if pattern == "*.so" else source
        for path in (ROOT / "fstrules").rglob(pattern):
            (folder / path.relative_to(ROOT)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, folder / path.relative_to(ROOT))
    return source


@pytest.mark.long
def test_a_wheel_is_built_and_used_without_pynini(tmp_path):
    source = copy_of_the_checkout(tmp_path / "source")
    with tarfile.open(build(sys.executable, "--sdist", source, tmp_path / "sdist")) as archive:
        archive.extractall(tmp_path / "unpacked", filter="data")
    (unpacked,) = (tmp_path / "unpacked").iterdir()
    assert not list(unpacked.rglob("*.so"))
    with_built_kernels(unpacked)
    python, site = python_without_pynini(tmp_path / "env")
    with zipfile.ZipFile(build(python, "--wheel", unpacked, tmp_path / "wheel")) as archive:
        archive.extractall(site)
        names = set(archive.namelist())

    kinds = {".py", ".pyi", ".txt", ".tsv", ".toml", ".css", ".js", ".html", ".typed"}
    wanted = {p.relative_to(source) for p in (source / "fstrules").rglob("*") if p.suffix in kinds}
    wanted |= {"fstrules" / p.relative_to(source) for p in (source / "grammars").glob("*/*")}
    assert {path.as_posix() for path in wanted} <= names
    assert {"LICENSE", "NOTICE", "LGPL-2.1.txt"} <= {Path(name).name for name in names}

    def run(*arguments):
        environment = {**os.environ, "FSTRULES_CACHE": str(tmp_path / "cache")}
        options = {"cwd": tmp_path, "env": environment, "capture_output": True, "encoding": "utf-8"}
        done = subprocess.run([python, "-m", "fstrules", *arguments], **options)
        return done.stdout + done.stderr

    assert run("analyze", "sepale").startswith("sepale\tsepp+N+Sg+All\t")
    assert "\tsepale\t" in run("generate", "sepp+N+Sg+All")
    assert "\ttegema\t" in run("tag", "Ma ei tee tööd.")
    assert not (tmp_path / "cache").exists()

    # What was compiled from other text, or by other code, is never used.
    with (site / "fstrules" / "grammars" / "et" / "rules.txt").open("a") as rules:
        rules.write("; edited\n")
    assert "needs pynini" in run("analyze", "sepale")
    with (unpacked / "fstrules" / "compiler" / "machine.py").open("a") as code:
        code.write("# patched\n")
    with pytest.raises(subprocess.CalledProcessError) as failure:
        build(python, "--wheel", unpacked, tmp_path / "patched")
    assert b"pynini" in failure.value.stdout + failure.value.stderr


def test_without_pynini_compiling_from_python_says_how_to_get_it():
    program = "import sys, fstrules; sys.modules['pynini'] = None; fstrules.compile"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "conda install -c conda-forge pynini" in done.stderr
