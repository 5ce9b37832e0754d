import os
import subprocess
import sys
from random import Random

import pynini
import pytest

from fstrules.compiler.archive import write_archive
from fstrules.compiler.unpack import read_compiled
from fstrules.formats import far as container
from fstrules.formats.errors import FstrulesError
from fstrules.lookup.archive import Archive
from tests.lookup import fuzz
from tests.lookup.machines import SLOTS, analyzer, toy_grammar


def test_it_gives_back_what_was_written(toy, far):
    archive, written, read = Archive(toy), toy_grammar(), read_compiled(toy)
    assert (archive.method, archive.facts, archive.sources()) == (
        "stems",
        {"lexicon": True},
        {"a": "ö"},
    )
    assert (archive.keys, archive.slots) == (sorted(written.keys), {"generator": SLOTS})
    assert read.alphabet.labels == written.alphabet.labels
    for one, other in zip(read.factors(), written.factors(), strict=True):
        assert pynini.isomorphic(one.machine.to_fst(), other.machine.to_fst())
    write_archive(read, far)
    assert far.read_bytes() == toy.read_bytes()


def test_openfst_opens_it(toy, require_tool):
    machines = dict(pynini.Far(str(toy)))
    assert all(fst.verify() for fst in machines.values())
    assert machines["lexicon"].output_symbols().member("+IN+ABL")
    info = subprocess.check_output([require_tool("farinfo"), toy], text=True).split()
    assert {"sttable", "standard", "const"} <= set(info)


def test_a_changed_byte_is_refused_or_does_not_matter(toy, far):
    whole, expected, random, refused = toy.read_bytes(), fuzz.exercise(toy), Random(0), 0
    for place in [
        *range(16),
        *range(len(whole) - 330, len(whole)),
        *random.sample(range(len(whole)), 300),
    ]:
        far.unlink(missing_ok=True)
        far.write_bytes(whole[:place] + bytes([whole[place] ^ 1 << place % 8]) + whole[place + 1 :])
        try:
            assert fuzz.exercise(far) == expected
        except FstrulesError:
            refused += 1
    assert refused == 16 + 330 + 300


def test_an_archive_that_is_cut_short_is_refused(toy, far):
    whole = toy.read_bytes()
    for size in [*range(40), *range(40, len(whole), 61), *range(len(whole) - 100, len(whole))]:
        far.write_bytes(whole[:size])
        with pytest.raises(FstrulesError, match="damaged"):
            Archive(far)


def test_a_large_archive_is_checked_where_it_is_read(far):
    last = 100_000
    chain = [(state, state + 1, "b", "b", 0) for state in range(last)]
    large = analyzer(
        far, [*chain, (0, last, "a", "a", 0), (0, last - 5000, "c", "c", 0)], {last: 0}
    )
    data = bytearray(far.read_bytes())
    data[container.Far(far).manifest["machines"]["words"]["end"] - 16 * 3000 + 4] ^= 1
    far.write_bytes(data)
    assert large.analyze("a")[0].output == "a"
    with pytest.raises(FstrulesError, match="checksum is wrong"):
        large.analyze("c" + "b" * 5000)
    with pytest.raises(FstrulesError, match="checksum is wrong"):
        read_compiled(far)


def test_a_newer_format_is_refused_by_name(toy, far):
    far.write_bytes(toy.read_bytes().replace(b'"format":2,', b'"format":7,'))
    with pytest.raises(FstrulesError, match="format version 7 is newer"):
        Archive(far)


def test_anothers_far_is_sent_to_weigh(far):
    with pynini.Far(str(far), "w") as foreign:
        foreign["analyzer"] = pynini.accep("a")
    with pytest.raises(FstrulesError, match="fstrules weigh"):
        Archive(far)


def test_forged_archives_are_answered_or_refused(tmp_path):
    fuzz.write_samples(tmp_path)
    outcomes = fuzz.run(tmp_path, range(600))
    assert min(outcomes["answered"], outcomes["refused"]) > 100


def test_lookup_needs_neither_pynini_nor_numpy(toy):
    script = (
        "import sys; sys.modules.update(pynini=None, pywrapfst=None, numpy=None);"
        "from fstrules.cli.main import main; main()"
    )
    for command, item, found in [("analyze", "sepa", "sepp+N"), ("generate", "sepp", "sepale")]:
        run = [sys.executable, "-c", script, command, "-g", toy, item]
        assert found in subprocess.check_output(run, text=True)


@pytest.mark.parametrize("command", [["compile", "et", "-o", "et.far"], ["analyze", "sepale"]])
def test_compiling_without_pynini_says_how_to_get_it(cli, tmp_path, command):
    for name in ("pynini", "pywrapfst"):
        (tmp_path / f"{name}.py").write_text("raise ImportError('libfst.so is missing')")
    settings = os.environ | {"PYTHONPATH": str(tmp_path), "FSTRULES_CACHE": str(tmp_path)}
    (line,) = cli(*command, status=1, env=settings, cwd=tmp_path).stderr.splitlines()
    assert "conda install -c conda-forge pynini" in line
