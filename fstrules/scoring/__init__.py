"""Scoring a grammar against gold data."""
