import gc

from fstrules.api.collector import collector_paused


def test_the_collector_resumes_with_nothing_young_and_nothing_frozen():
    with collector_paused():
        assert not gc.isenabled()
        made = [[] for _ in range(10_000)]
    assert gc.isenabled()
    assert not gc.get_freeze_count()
    assert any(each is made for each in gc.get_objects(generation=2))


def test_what_the_caller_froze_stays_frozen():
    gc.freeze()
    try:
        with collector_paused():
            pass
        assert gc.get_freeze_count()
    finally:
        gc.unfreeze()
