"""Map an archive and search it, without pynini."""
