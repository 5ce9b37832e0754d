import subprocess
from collections import Counter

import numpy as np
import pytest

from fstrules.learners.memory.classifier import InstanceBase, Mbma, information_gains
from fstrules.learners.memory.instances import decode
from tests.segmented_words import WORDS


def instances(seed, size, width=6):
    chance = np.random.default_rng(seed)
    features = chance.integers(0, 5, (size, width), np.int32)
    noise = chance.integers(0, 2, size)
    return features, ((features[:, 0] + features[:, -1] // 2 + noise) % 4).astype(np.int32)


def test_information_gain_in_bits():
    features = np.array([[0, 0, 0], [0, 1, 0], [1, 0, 0], [1, 1, 1]], np.int32)
    gains = information_gains(features, np.array([0, 0, 1, 1], np.int32))
    assert gains == pytest.approx([1, 0, 0.311278], abs=1e-6)


@pytest.mark.parametrize(("size", "width"), [(1, 3), (5, 1), (400, 2), (600, 7)])
def test_the_search_equals_comparing_with_every_instance(size, width):
    features, classes = instances(size, size, width)
    queries = instances(0, 200, width)[0] + 1
    found, tied = InstanceBase(features, classes).classify(queries)
    for query, result in zip(queries, zip(found, tied, strict=True), strict=True):
        distances = (features != query) @ information_gains(features, classes)
        votes = Counter(classes[distances < distances.min() + 1e-10])
        winners = [voted for voted, count in votes.items() if count == max(votes.values())]
        assert result == (min(winners), len(winners) > 1)


def test_it_agrees_with_timbl(tmp_path, require_tool):
    train, test = instances(1, 2000), instances(2, 500)
    for name, columns in (("train", train), ("test", test)):
        np.savetxt(tmp_path / name, np.column_stack(columns), "%d")
    command = [require_tool("timbl"), "-f", "train", "-t", "test", "-w2", "-o", "out"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    found, tied = InstanceBase(*train).classify(test[0])
    assert tied.mean() < 0.3
    assert (found == np.loadtxt(tmp_path / "out")[:, -1])[~tied].all()


def test_words_are_recalled_and_new_ones_follow_their_neighbours():
    words = ["abnormaliteiten", "bakken", "buizen"]
    analyses = map(decode, words, Mbma(WORDS, 5).classify(words))
    assert list(analyses) == [
        (("abnormaal", "A"), ("iteit", "N_A*"), ("en", "m")),
        (("bak", "N/V"), ("en", "i/m")),
        (("buis", "N"), ("en", "m")),
    ]
