"""A grammar as one self-contained HTML page."""
