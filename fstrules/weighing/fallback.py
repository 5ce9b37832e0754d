"""`weigh --guesser`: a learned grammar behind an analyser, for the words that it lacks."""

from dataclasses import replace

from fstrules.compiler.alphabet_changes import adopted, with_symbols
from fstrules.compiler.compiled import Compiled
from fstrules.formats.errors import FstrulesError
from fstrules.formats.far import GUESSER_SOURCES


def add_guesser(compiled: Compiled, grammar: Compiled) -> Compiled:
    """The grammar's parts join `analyzer`, to be asked when the analyser's own give nothing."""
    own = compiled.keys["analyzer"]
    if any(part.guessed for part in own):
        raise FstrulesError("the analyser guesses already, so it takes no --guesser")
    compiled = with_symbols(compiled, grammar.alphabet.labels)
    own, alphabet = compiled.keys["analyzer"], compiled.alphabet
    guesser = replace(grammar, keys={"analyzer": grammar.keys["analyzer"]}, whole={})
    guesser = guesser.with_machines(lambda machine: adopted(machine, grammar.alphabet, alphabet))
    fallbacks = [replace(part, fallback=True) for part in guesser.keys["analyzer"]]
    files = {GUESSER_SOURCES + name: text for name, text in grammar.sources.items()}
    compiled = replace(compiled, sources=compiled.sources | files)
    return compiled.with_key("analyzer", [*own, *fallbacks])
