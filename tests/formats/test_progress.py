import io
import time

from fstrules.formats import progress


def test_long_work_leaves_one_line_in_a_log(monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0.01)
    # Reading pytest's capture empties it, which loses what another thread writes just then.
    monkeypatch.setattr("sys.stderr", log := io.StringIO())
    deadline = time.monotonic() + 60
    with progress.working("Compiling et"):
        while not log.getvalue() and time.monotonic() < deadline:
            time.sleep(0.01)
        time.sleep(0.05)
    assert log.getvalue() == "fstrules: compiling et...\n"


def test_quick_work_leaves_none(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 600)
    with progress.working("Compiling"):
        pass
    assert capsys.readouterr() == ("", "")
