import random
from functools import cache

from fstrules.grammar.alignment import Scores, align, shared_end, shared_start


def unit_scores(source, target, **more):
    return Scores(
        lambda i, j: 1 if source[i] == target[j] else -1, lambda _: -1, lambda _: -1, **more
    )


def shown(source, target, **more):
    steps = align(source, target, unit_scores(source, target, **more)).steps
    return [
        "".join("-" if step[side] is None else text[step[side]] for step in steps)
        for side, text in enumerate((source, target))
    ]


@cache
def best_score(source, target):
    if not source or not target:
        return -len(source + target)
    paired = best_score(source[1:], target[1:]) + (1 if source[0] == target[0] else -1)
    return max(paired, best_score(source[1:], target) - 1, best_score(source, target[1:]) - 1)


def test_the_alignment_spells_both_strings_and_has_the_best_score():
    chance = random.Random(0)
    for _ in range(200):
        source, target = ("".join(chance.choices("abc", k=chance.randrange(7))) for _ in "st")
        upper, lower = shown(source, target)
        assert (upper.replace("-", ""), lower.replace("-", "")) == (source, target)
        score = sum(1 if a == b else -1 for a, b in zip(upper, lower, strict=True))
        assert score == best_score(source, target)


def test_a_gap_stands_as_far_left_as_it_can():
    assert shown("lagen", "laagen") == ["l-agen", "laagen"]


def test_a_local_alignment_leaves_out_both_edges():
    local = {"skipped_start": lambda i, j: -0.5, "open_end": True}
    assert shown("machen", "gemacht", **local) == ["mach", "mach"]
    assert align("machen", "gemacht", unit_scores("machen", "gemacht", **local))[:2] == (0, 2)


def test_shared_edges():
    assert (shared_start("sepp", "sepa"), shared_end("kass", "tass")) == (3, 3)
