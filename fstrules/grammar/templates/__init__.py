"""Root-and-template grammars: their files, and a plain interpreter."""
