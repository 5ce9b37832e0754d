"""To and from HFST, OpenFst and AT&T text."""
