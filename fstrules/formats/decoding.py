"""Bytes to text, piece by piece. Lookup starts through this module, so it imports little.

The encoding is the first of these that applies: a byte-order mark, valid UTF-8, the user's choice,
UTF-16 as its NUL bytes show, and the code page whose letters make one alphabet.
"""

from __future__ import annotations

import codecs
import io
import os
from collections.abc import Iterator
from itertools import chain

from fstrules.formats.errors import FstrulesError

# What a pipe holds on Linux, so one read empties it.
CHUNK_BYTES = 1 << 16
ZIP_SIGNATURE = b"PK\x03\x04"
GZIP_SIGNATURE = b"\x1f\x8b"

# In UTF-16, each Latin letter has a NUL byte, and always on the same side. A text is taken for
# UTF-16 if it has more than one NUL in so many bytes, and so many more on one side than the other.
_BYTES_PER_NUL = 8
_NUL_SIDE_RATIO = 20
# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_NOT_TEXT = {
    ZIP_SIGNATURE: "a zip file or a workbook, where text is expected; unpack it or save it as text",
    b"\xd0\xcf\x11\xe0": "an old or locked Office file; save it as xlsx, CSV or text",
    GZIP_SIGNATURE: "compressed with gzip; unpack it first",
    b"\xfd7zXZ": "compressed with xz; unpack it first",
    b"%PDF-": "a PDF file, not text",
    b"{\\rtf": "an RTF file; save it as plain text",
}


def decode(
    stream: io.BufferedIOBase, encoding: str | None, name: str | os.PathLike[str]
) -> Iterator[str]:
    """The text as it arrives. An error follows the text before the fault, and has no place yet.

    A byte-order mark outranks `encoding`, which is one option for all the files of a command.
    """
    encoding = None if encoding is None else _codec_name(encoding)
    head = stream.read1(CHUNK_BYTES)
    while any(mark != head and mark.startswith(head) for mark in _MARKS):
        if not (more := stream.read1(CHUNK_BYTES)):
            break
        head += more
    if not head:
        return
    for signature, cause in _NOT_TEXT.items():
        if head.startswith(signature):
            raise FstrulesError(cause)
    chunks = chain([head], _rest(stream))
    marked = next((codec for mark, codec in _MARKS.items() if head.startswith(mark)), None)
    if encoding and not marked and stream.seekable() and _is_utf8_beyond_ascii(head, stream):
        encoding = "utf-8"
    if encoding == "utf-16":
        encoding = _unmarked_utf16(head) or "utf-16-le"
    if known := marked or encoding or _unmarked_utf16(head):
        yield from _decode_as(known, chunks)
        return
    for chunk in chunks:
        if chunk.isascii():
            yield chunk.decode("ascii")
            continue
        # The first byte beyond ASCII decides, and its sequence may end in the next chunk.
        while (is_utf8 := _starts_as_utf8(chunk)) is None and (more := next(chunks, b"")):
            chunk += more
        if is_utf8:
            yield from _decode_as("utf-8", chain([chunk], chunks))
        else:
            yield from _decode_legacy(chain([chunk], chunks), stream, name)
        return


def ascii_encoding(head: bytes, encoding: str | None) -> str | None:
    """An encoding in which the ASCII of a text is right, for telling its kind by its first bytes.

    Latin-1 takes any bytes, so no code page is guessed or noted. UTF-16 is left to be found.
    """
    return encoding or (None if b"\0" in head else "latin-1")


def _codec_name(encoding: str) -> str:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        cause = f"unknown encoding {encoding!r}; --encoding takes a name such as cp1257 or utf-16"
        raise FstrulesError(cause) from None
    return codecs.lookup(encoding).name


def _unmarked_utf16(head: bytes) -> str | None:
    if b"\0" not in head:
        return None
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(1, len(head) // _BYTES_PER_NUL, _NUL_SIDE_RATIO * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _starts_as_utf8(chunk: bytes) -> bool | None:
    """Whether the first sequence beyond ASCII is UTF-8, or None while it is cut short."""
    try:
        text, _ = codecs.utf_8_decode(chunk, "strict", False)
    except UnicodeDecodeError as error:
        return not chunk[: error.start].isascii()
    return None if text.isascii() else True


def _rest(stream: io.BufferedIOBase) -> Iterator[bytes]:
    return iter(lambda: stream.read1(CHUNK_BYTES), b"")


def _is_utf8_beyond_ascii(head: bytes, stream: io.BufferedIOBase) -> bool:
    position, beyond_ascii = stream.tell(), False
    try:
        for text in codecs.iterdecode(chain([head], _rest(stream)), "utf-8"):
            if "\0" in text:
                return False
            beyond_ascii = beyond_ascii or not text.isascii()
    except UnicodeDecodeError:
        return False
    finally:
        stream.seek(position)
    return beyond_ascii


def _decode_as(codec: str, chunks: Iterator[bytes]) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(codec)()
    advice = "save the file as UTF-8 throughout, or name its encoding with --encoding"
    try:
        for chunk in chunks:
            yield decoder.decode(chunk)
        yield decoder.decode(b"", True)
    except UnicodeDecodeError as error:
        yield error.object[: error.start].decode(codec, "ignore")
        byte = error.object[error.start]
        raise FstrulesError(f"byte 0x{byte:02X} is not valid {codec.upper()}; {advice}") from None
    except UnicodeError:
        raise FstrulesError(f"not valid {codec.upper()}; {advice}") from None


def _decode_legacy(
    chunks: Iterator[bytes], stream: io.BufferedIOBase, name: str | os.PathLike[str]
) -> Iterator[str]:
    """A file is judged whole before any of it is read; a pipe by what has arrived."""
    from fstrules.formats.code_pages import CodePageEvidence
    from fstrules.formats.notice import notice

    evidence = CodePageEvidence()
    code_page = ""
    for chunk in chunks:
        if not (code_page and stream.seekable()):
            evidence.add(chunk)
            if stream.seekable():
                position = stream.tell()
                for later in _rest(stream):
                    evidence.add(later)
                stream.seek(position)
            try:
                code_page = evidence.code_page()
            except FstrulesError:
                yield chunk.decode("ascii", "replace").partition("\ufffd")[0]
                raise
            notice(f"not UTF-8, so read as {code_page}; --encoding names another", name)
        yield chunk.decode(code_page)
