import itertools
import math
import random
import subprocess

import pytest

from fstrules.api.weighing import read_analyzer
from fstrules.compiler.archive import write_archive
from fstrules.lookup.morphology import Morphology
from tests import word_lists

IDENTITY, UNKNOWN = "@_IDENTITY_SYMBOL_@", "@_UNKNOWN_SYMBOL_@"
FLAGS = [f"@{operation}.F.{value}@" for operation in "PNRDU" for value in "xy"]
FLAGS += ["@R.F@", "@D.F@", "@C.F@", "@P.G.x@", "@R.G.x@"]


class Workshop:
    """Files, archives and outside tools, in one temporary folder."""

    words = tuple("".join(w) for n in (1, 2, 3) for w in itertools.product("abé", repeat=n))

    def __init__(self, folder, require_tool):
        self.folder, self.require_tool = folder, require_tool
        self.numbers = itertools.count()

    def path(self, suffix=""):
        return self.folder / f"file{next(self.numbers)}{suffix}"

    def file(self, content):
        path = self.path()
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def run(self, tool, *arguments, input=b""):
        self.require_tool(tool)
        data = input if isinstance(input, bytes) else input.encode()
        done = subprocess.run([tool, *map(str, arguments)], input=data, capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def compiled(self, att):
        return read_analyzer([self.file(att)])

    def hfstol(self, att):
        return self.file(self.run("hfst-fst2fst", "-w", input=self.run("hfst-txt2fst", input=att)))

    def load(self, compiled):
        path = self.path(".far")
        write_archive(compiled, path)
        return Morphology(path)

    def ours(self, compiled, words, key="analyzer"):
        search = self.load(compiled).search
        return {(word, text): weight for word in words for text, weight, _ in search(key, word, 0)}

    def theirs(self, path, words, command=("hfst-lookup", "-q")):
        """The least weight of each pair of input and output."""
        found = {}
        printed = self.run(*command, path, input="\n".join(words) + "\n").decode()
        for row in (line.split("\t") for line in printed.splitlines()):
            if len(row) == 3 and row[2] not in ("inf", "+?"):
                found[row[0], row[1]] = min(float(row[2]), found.get((row[0], row[1]), math.inf))
        return found

    word_list = staticmethod(word_lists.att)

    @staticmethod
    def random_att(seed, flags=False, wildcards=False):
        """Arcs that read nothing lead forward only, so that HFST can list all paths."""
        rng, lines = random.Random(seed), ["0\t4\ta\tb\t1\n", "4\t0.5\n"]
        for _ in range(14 + 10 * flags):
            source, target = rng.randrange(5), rng.randrange(5)
            upper, lower = rng.choice("ab"), rng.choice(["a", "b", "c", "#", "+N", "+V", "@0@"])
            if source < target and rng.random() < 0.3 + 0.5 * flags:
                upper, lower = [rng.choice(FLAGS)] * 2 if flags else ["@0@", lower]
            elif wildcards and rng.random() < 0.3:
                upper, lower = rng.choice([(IDENTITY, IDENTITY), (UNKNOWN, lower)])
            lines.append(f"{source}\t{target}\t{upper}\t{lower}\t{rng.randrange(9) / 4}\n")
        return "".join(lines)


@pytest.fixture
def shop(tmp_path, require_tool):
    return Workshop(tmp_path, require_tool)


@pytest.fixture(params=["tools", "package"])
def hfst_source(request, monkeypatch, require_tool, require_module):
    """HFST from the PATH, and then from its Python package."""
    if request.param == "tools":
        require_tool("hfst-fst2fst")
    else:
        require_module("hfst")
        monkeypatch.setattr("fstrules.interop.hfst_files.which", lambda tool: None)


@pytest.fixture
def with_hfst(require_tool):
    """For tests in which fstrules itself calls HFST, to read lexc or write its formats."""
    require_tool("hfst-fst2fst")
