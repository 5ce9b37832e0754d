import itertools

from fstrules.interop.flags import without_flags


def test_every_three_flags_in_a_row_act_as_in_hfst(shop):
    flags = [f"@{operation}.F.{value}@" for operation in "PNRDU" for value in "xy"]
    flags += ["@R.F@", "@D.F@", "@C.F@", "@P.G.x@"]
    by_letter = dict(zip("abcdefghijklmn", flags, strict=True))
    att = "".join(
        f"0\t{state}\t{letter}\t{letter}\n{state}\t0\t{flag}\t{flag}\n"
        for state, (letter, flag) in enumerate(by_letter.items(), 1)
    )
    words = ["".join(word) for word in itertools.product(by_letter, repeat=3)]
    expected = shop.theirs(shop.hfstol(att + "0\n"), words)
    assert 0 < len(expected) < len(words)
    compiled = shop.compiled(att + "0\n")
    assert shop.ours(compiled, words) == expected
    compiled = compiled.with_machines(lambda each: without_flags(each, compiled.alphabet, 1000))
    assert shop.ours(compiled, words) == expected
