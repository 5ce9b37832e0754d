"""Running text in, and for each token one lemma, part of speech and set of features out."""
