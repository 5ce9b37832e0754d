"""Weights from a corpus, as one more factor of any analyser."""
