import time

from fstrules.formats import progress


def test_long_work_leaves_one_line_in_a_log(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0.01)
    said, deadline = "", time.monotonic() + 60
    with progress.working("Compiling et"):
        while not said and time.monotonic() < deadline:
            said = capsys.readouterr().err
        time.sleep(0.05)
    assert said + capsys.readouterr().err == "fstrules: compiling et...\n"


def test_quick_work_leaves_none(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 600)
    with progress.working("Compiling"):
        pass
    assert capsys.readouterr() == ("", "")
