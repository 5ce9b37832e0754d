"""A stand-in for HFST's tools, made of the `hfst` package: `hfst_child.py JOB SOURCE TARGET`.

It runs as a script in a process of its own, because importing `hfst` after pynini never returns.
"""

import sys


def main(job: str, source: str, target: str) -> None:
    import hfst

    if job == "lexc":
        # Without verbosity, HFST keeps its warnings to itself.
        transducer = hfst.compile_lexc_file(source, output=sys.stderr, verbosity=1)
        if transducer is None:
            sys.exit(1)
        transducers = [transducer]
    else:
        transducers = list(hfst.HfstInputStream(source))
    kinds = hfst.ImplementationType
    kind = kinds.HFST_OLW_TYPE if job == "hfstol" else kinds.TROPICAL_OPENFST_TYPE
    stream = hfst.HfstOutputStream(filename=target, type=kind, hfst_format=job != "openfst")
    for transducer in transducers:
        transducer.convert(kind)
        stream.write(transducer)
    stream.flush()
    stream.close()


if __name__ == "__main__":
    main(*sys.argv[1:])
