"""Weights from a corpus, as one more factor of any analyser. Start at `weighed` in factors.py.

evidence, credit, tagset   look the corpus up, and credit each token to some of its readings
patterns, model, choices   from those counts to a weight for each lemma and pair of tags
forms                      the same for the parallel forms of the generator
acceptor                   the weights as a transducer
"""
