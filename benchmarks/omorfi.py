"""The yardstick of lookup: plain Omorfi in `hfst-optimized-lookup`, on words of running text.

Needs HFST on the PATH, and the packages kfst and pyomorfi, in this Python or in the one that
FSTRULES_PEER_PYTHON names.
"""

import os
import sys

from benchmarks.harness import WORK, lines_a_second, measure
from benchmarks.interop import ANALYSERS, TO_ATT, finnish_words


def words_a_second():
    att, plain, omorfi = (WORK / f"plain-omorfi.{end}" for end in ("att", "hfst", "hfstol"))
    if not omorfi.exists():
        package, file, _ = ANALYSERS["Omorfi"]
        python = os.environ.get("FSTRULES_PEER_PYTHON", sys.executable)
        measure(python, "-c", TO_ATT, package, file, att)
        measure("hfst-txt2fst", att, "-o", plain)
        measure("hfst-fst2fst", "-w", plain, "-o", omorfi)
    return hfst_speed(omorfi, finnish_words())


def hfst_speed(transducer, tokens, output=None):
    """Distinct words a second, with all their readings. Loading the transducer is not timed."""
    command = "hfst-optimized-lookup", "-w", transducer
    return lines_a_second(command, dict.fromkeys(tokens), output)
