"""Running text in, and for each token one lemma, part of speech and set of features out.

tagger.py is the way in, and learning.py makes its model. A text passes these in turn:

    documents, sentences, tokens   cut it up
    readings, candidates, labels   what each token may be
    features, templates, _crf      a conditional random field chooses among the candidates
    output                         prints them
"""
