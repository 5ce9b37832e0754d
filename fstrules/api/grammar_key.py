"""A name for a grammar folder's content, under which its archive is cached or shipped.

The package's build calls this too, so it imports no kernel and no other package.
"""

import os
from hashlib import blake2b

from fstrules.formats.suffixes import GRAMMAR_SUFFIXES
from fstrules.version import __version__

# At 128 bits, two grammars never share a key by chance.
KEY_BYTES = 16
# The folder inside a wheel's package that has the archives of the built-in grammars.
SHIPPED = "shipped"
# Files are hashed block by block, so that a large one takes no more memory than this.
_BLOCK_BYTES = 1 << 18


def grammar_key(folder: os.PathLike[str]) -> str:
    return files_key(
        sorted(
            entry.path
            for entry in os.scandir(folder)
            if entry.name.endswith(GRAMMAR_SUFFIXES) and entry.name[0] != "." and entry.is_file()
        )
    )


def files_key(paths: list[str]) -> str:
    """Changes with the files' names and content, and with the release."""
    digest = blake2b(__version__.encode(), digest_size=KEY_BYTES)
    for path in paths:
        with open(path, "rb", buffering=0) as file:  # noqa: PTH123
            digest.update(b"\0%b\0" % os.fsencode(path.rpartition(os.sep)[2]))
            while block := file.read(_BLOCK_BYTES):
                digest.update(block)
    return digest.hexdigest()
