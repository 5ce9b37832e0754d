"""Map an archive and search it, without pynini.

morphology                   the public class
query                        one request: cleans the inputs, calls the kernel, makes results
archive                      hands the kernel a key's parts, and mends a damaged cache
_kernel.pyx, kernel/         composes the factors as it searches for the best paths
paradigm, table              a generator's slots and tags
templates, memory, weighed   the further fields of a result, each for the method of its name
"""
