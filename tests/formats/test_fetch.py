import hashlib
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from click.testing import CliRunner

from fstrules.cli.fetch import command
from fstrules.formats.errors import FstrulesError
from fstrules.formats.fetch import RESOURCES, Resource, fetch, find_resource

CONTENT = "own:0001|nõmbo!\\S\\.16!\n".encode()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        if self.path == "/missing":
            self.send_error(404)
            return
        body = b"something else" if self.path == "/changed" else CONTENT
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:5] if self.path == "/cut" else body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as running:
        running.requests = []
        thread = threading.Thread(target=running.serve_forever, args=(0.01,))
        thread.start()
        yield running
        running.shutdown()
        thread.join()


def served(server, path="/whole"):
    url = f"http://127.0.0.1:{server.server_port}{path}"
    return Resource("fs_lex", url, hashlib.sha256(CONTENT).hexdigest(), "a test file")


def test_downloads_once_into_a_new_folder(server, tmp_path):
    folder = tmp_path / "new" / "folder"
    assert fetch(served(server), folder) == fetch(served(server), folder) == folder / "fs_lex"
    assert [path.read_bytes() for path in folder.iterdir()] == [CONTENT]
    assert server.requests == ["/whole"]


def test_a_differing_file_is_kept(server, tmp_path):
    (tmp_path / "fs_lex").write_text("my edits")
    with pytest.raises(FstrulesError, match="differs"):
        fetch(served(server), tmp_path)
    assert (tmp_path / "fs_lex").read_text() == "my edits"
    assert server.requests == []


@pytest.mark.parametrize(
    ("path", "cause"), [("/missing", "404"), ("/changed", "SHA-256"), ("/cut", "broke off")]
)
def test_a_failed_download_says_why_and_leaves_nothing(server, tmp_path, path, cause):
    with pytest.raises(FstrulesError, match=cause) as failure:
        fetch(served(server, path), tmp_path)
    assert "\n" not in str(failure.value)
    assert list(tmp_path.iterdir()) == []


def test_a_mistyped_name_gets_a_suggestion():
    with pytest.raises(FstrulesError, match="did you mean vabamorf"):
        find_resource("vabamorph")
    with pytest.raises(FstrulesError, match="there is vabamorf"):
        find_resource("x")


def test_the_command_prints_the_path(server, tmp_path, monkeypatch):
    monkeypatch.setitem(RESOURCES, "vabamorf", served(server))
    result = CliRunner().invoke(command, ["vabamorf", "-o", str(tmp_path)])
    assert result.stdout == f"{tmp_path / 'fs_lex'}\n"
    assert "a test file" in result.stderr
    assert (tmp_path / "fs_lex").read_bytes() == CONTENT
