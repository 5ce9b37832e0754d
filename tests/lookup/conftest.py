import pytest

from fstrules.compiler.archive import write_archive
from tests.lookup.machines import toy_grammar


@pytest.fixture(scope="session")
def toy(tmp_path_factory):
    path = tmp_path_factory.mktemp("toy") / "toy.far"
    write_archive(toy_grammar(), path)
    return path


@pytest.fixture
def far(tmp_path):
    return tmp_path / "test.far"
