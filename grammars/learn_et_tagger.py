"""Learn the context model of grammars/et again: `python grammars/learn_et_tagger.py DATA/et`.

Do so after a change to the grammar's tags or weights, or to the tagger's features.
"""

import re
import sys
from pathlib import Path

import fstrules
from fstrules.formats.atomic import write_text
from fstrules.tagging.files import read_words, word_files
from fstrules.tagging.learning import learn_tagger

GRAMMAR = Path(__file__).parent / "et"
# Only these may be shipped: the licence of the other treebank, EDT, is non-commercial.
CORPORA = ("ewt-train.conllu", "ewt-dev.conllu", "ewt-test.conllu", "subtitles-50k.txt")
# Stronger than the default, to keep the weights under 300 kB.
L1_PENALTY = 6.5
ADDRESS = re.compile(r"@\w|://|www\.")
CREDIT = """\
; Learned from UD_Estonian-EWT (Muischnek, Müürisep and colleagues) and from Hermit Dave's
; FrequencyWords, counted in OpenSubtitles. Both are CC BY-SA 4.0.
"""


def main(data: Path) -> None:
    corpora = [data / name for name in CORPORA]
    model = learn_tagger(fstrules.load(GRAMMAR), corpora, inherit=False, penalty=L1_PENALTY)
    # People's addresses and user names have no place in a shipped list, and teach it nothing.
    words = {entry: n for entry, n in read_words(model).items() if not ADDRESS.search(entry.form)}
    model |= word_files(words)
    for name, text in model.items():
        write_text(GRAMMAR / name, CREDIT + text)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
