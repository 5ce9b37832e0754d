"""How a wheel and a source distribution come to carry the compiled built-in grammars."""
