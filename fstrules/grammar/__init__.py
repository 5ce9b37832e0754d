"""Sounds, rules, the grammar folder, and plain interpreters of rules."""
