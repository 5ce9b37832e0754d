"""The learners: examples in, a grammar out."""
