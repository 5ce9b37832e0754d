"""Spelling rules to transducers: `cascade.py` is the way in."""
