"""Root-and-template grammars to transducers."""
