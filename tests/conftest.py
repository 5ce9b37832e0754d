import gc
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent

# A worker holds the objects of thousands of tests, and would search them for cycles all the time.
gc.set_threshold(100_000)


def pytest_collection_modifyitems(items):
    """The longest tests come first. Begun last, they would leave the other cores idle."""
    items.sort(key=lambda item: not item.get_closest_marker("long"))


def _missing(reason):
    if os.environ.get("CI") == "true":
        pytest.fail(f"CI must run this test, but {reason}")
    pytest.skip(reason)


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """The workers of one run share it, and so compile the built-in grammar once."""
    folder = tmp_path_factory.getbasetemp()
    folder = folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FSTRULES_CACHE", str(folder / "cache"))
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder of public data that lies beside the checkout."""
    data = ROOT.parent / "shared" / "data"
    if not data.is_dir():
        _missing("../shared/data is not there")
    return data


@pytest.fixture(scope="session")
def require_tool():
    return lambda name: shutil.which(name) or _missing(f"{name} is not installed")


@pytest.fixture(scope="session")
def require_file():
    return lambda path: path.is_file() or _missing(f"{path} is not there")


@pytest.fixture(scope="session")
def require_module():
    return lambda name: importlib.util.find_spec(name) or _missing(f"{name} is not installed")


@pytest.fixture(scope="session")
def cli():
    """Run the command line in a process of its own, and expect an exit status."""

    def run(*arguments, input=None, status=0, **options):
        command = [sys.executable, "-m", "fstrules", *map(str, arguments)]
        done = subprocess.run(
            command, input=input, capture_output=True, encoding="utf-8", **options
        )
        assert done.returncode == status, done.stderr
        assert "Traceback" not in done.stderr
        return done

    return run
