"""Public lexicons that are too large, or too differently licensed, to ship."""

from pathlib import Path
from typing import NamedTuple

from fstrules.formats.atomic import atomic_file, require_folder_name
from fstrules.formats.errors import FstrulesError, suggestion
from fstrules.formats.text import StrPath

# The longest wait for the next bytes, not for the whole file.
_TIMEOUT_SECONDS = 30


class Resource(NamedTuple):
    file_name: str
    url: str
    sha256: str
    credit: str


RESOURCES = {
    "vabamorf": Resource(
        "fs_lex",
        "https://raw.githubusercontent.com/Filosoft/vabamorf/"
        "8d44c47fbde857af11c50cb142c1a6a894fa105a/dct/data/mrf/fs_lex",
        "79da663c67c8d49dd3ae3ed7a937b7da9c754aa1e376bb5a234b95d2abf35c90",
        "the Estonian lexicon of Vabamorf, by Filosoft, under the LGPL",
    )
}


def find_resource(name: str) -> Resource:
    if name not in RESOURCES:
        hint = suggestion(name, list(RESOURCES)) or f"; there is {', '.join(RESOURCES)}"
        raise FstrulesError(f"nothing to fetch is called {name}{hint}")
    return RESOURCES[name]


def fetch(resource: Resource, folder: StrPath, progress: bool = False) -> Path:
    """Download into a folder, unless the file is there already, and return its path."""
    import pooch

    require_folder_name(folder)
    path = Path(folder, resource.file_name)
    if path.exists():
        if not path.is_file() or pooch.file_hash(path) != resource.sha256:
            cause = "is there already and differs from the download; move it, or use another folder"
            raise FstrulesError(cause, path)
        return path
    with atomic_file(path) as draft:
        _download(resource.url, draft, progress)
        if (found := pooch.file_hash(draft)) != resource.sha256:
            raise FstrulesError(
                f"{resource.url} gave a file with SHA-256 {found}, not {resource.sha256}; "
                "nothing was saved"
            )
    return path


def _download(url: str, path: Path, progress: bool) -> None:
    import pooch
    import requests

    try:
        pooch.HTTPDownloader(progressbar=progress, timeout=_TIMEOUT_SECONDS)(url, path, None)
    except requests.RequestException as error:
        if error.response is not None and not error.response.ok:
            cause = f"the server answered {error.response.status_code} {error.response.reason}"
        elif isinstance(error, requests.Timeout):
            cause = f"no answer in {_TIMEOUT_SECONDS} seconds"
        elif isinstance(error, requests.exceptions.SSLError):
            cause = "no trusted secure connection could be made"
        else:
            cause = "the connection failed or broke off; check the network and proxy settings"
        raise FstrulesError(f"cannot download {url}: {cause}") from None
