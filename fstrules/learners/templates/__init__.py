"""The learner of root-and-template grammars, after Mulugeta and Gasser."""
