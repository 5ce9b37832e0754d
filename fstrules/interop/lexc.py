"""lexc in one file or several. HFST compiles it; here the files are joined and its log is read.

The files are joined section by section, since HFST wants all symbols declared before any lexicon:

    root.lexc   Multichar_Symbols +N        Multichar_Symbols +N     root.lexc:1
                LEXICON Root           ->                     +Pl    nouns.lexc:1
    nouns.lexc  Multichar_Symbols +Pl       LEXICON Root             root.lexc:2
                LEXICON Nouns               LEXICON Nouns            nouns.lexc:2

Each line keeps its place, so that a message of HFST can name the user's own file and line.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from fstrules.formats.errors import FstrulesError
from fstrules.formats.notice import notice
from fstrules.interop import hfst_files
from fstrules.interop.transducer import Transducer

# The keywords that open a section, as HFST takes them, in the order that it wants the sections.
_SECTIONS = (
    "Multichar_Symbols|MULTICHAR_SYMBOLS",
    "NoFlags|NOFLAGS",
    "Definitions|DEFINITIONS|Declarations|DECLARATIONS",
    "LEXICON|Lexicon",
)
_LEXICONS = len(_SECTIONS) - 1
_SECTION = re.compile(rf"\s*(?:{'|'.join(f'({names})' for names in _SECTIONS)})(?=\s|$)")
_ANY_CASE_SECTION = re.compile(_SECTION.pattern, re.IGNORECASE)
_SURE_OPENING = re.compile(r"\s*((?i:Multichar_Symbols)|LEXICON\s+\S+\s*($|!))")
_ENTRY_END = re.compile(r"[\s#];\s*($|!)|^\s*\w+;\s*($|!)")
_ROOT = re.compile(r"\s*(LEXICON|Lexicon)\s+Root(\s|$)")
_END = re.compile(r"\s*END(\s|$)")
# After a word such as Definitions, this many lines without a lexicon show a word list.
_LINES_LOOKED_AT = 10_000

_PLACE = re.compile(rf"{re.escape(hfst_files.LEXC_NAME)}:(\d+)[\d.:-]*:? *")
# What HFST prints as it goes: each lexicon's name and size, and each definition.
_PROGRESS = re.compile(r"^(\d* ?\S+?\.\.\.)+(\d+ ?)?|^Defined '.*|^DEBUG.*|^(Compiling|Done).*")
_UNDEFINED = "mentioned but not defined"
# A large lexicon may draw hundreds of warnings of one kind.
_MOST_WARNINGS = 20


class Line(NamedTuple):
    path: Path
    number: int
    text: str


def is_lexc(content: Iterator[str]) -> bool:
    """`content` has the lines of a file, without empty ones and comments."""
    first = next(content, "")
    if _SURE_OPENING.match(first):
        return True
    if not _ANY_CASE_SECTION.match(first):
        return False
    # Lexicon and Definitions are also words, which may open a list or be its title.
    lines = [first, *islice(content, _LINES_LOOKED_AT)]
    sections = filter(None, map(_ANY_CASE_SECTION.match, lines))
    return any(s[_LEXICONS + 1] for s in sections) and any(map(_ENTRY_END.search, lines))


def read_lexc(files: Sequence[list[Line]]) -> list[Transducer]:
    """One transducer for all the files, or one for each if each is a whole lexicon by itself."""
    if len(files) > 1 and len(set(map(_has_root, files))) == 1:
        apart = [_compile(lines) for lines in files if _has_lexicon(lines)]
        warnings = [warning for result in apart for warning in result.warnings]
        if len(apart) == len(files) and not any(_UNDEFINED in w.cause for w in warnings):
            _pass_on(warnings)
            return [result.transducer for result in apart]
    together = _compile(_joined(files) if len(files) > 1 else files[0])
    _pass_on(together.warnings)
    return [together.transducer]


def _has_root(lines: list[Line]) -> bool:
    return any(_ROOT.match(line.text) for line in lines)


def _has_lexicon(lines: list[Line]) -> bool:
    return any(_section_opened_by(line) == _LEXICONS for line in lines)


def _section_opened_by(line: Line) -> int | None:
    opening = _SECTION.match(line.text)
    return opening.lastindex - 1 if opening and opening.lastindex else None


def _joined(files: Sequence[list[Line]]) -> list[Line]:
    sections: list[list[Line]] = [[] for _ in _SECTIONS]
    opened = set()
    # HFST starts words in the first lexicon, whatever order a shell gave the files in.
    for lines in sorted(files, key=_has_root, reverse=True):
        section = _LEXICONS
        for line in lines:
            if _END.match(line.text):
                break
            if (new := _section_opened_by(line)) is not None:
                section = new
                if section in opened and section != _LEXICONS:
                    line = line._replace(text=_SECTION.sub("", line.text, count=1))
                opened.add(section)
            sections[section].append(line)
    return [line for section in sections for line in section]


class _Compiled(NamedTuple):
    transducer: Transducer
    warnings: list[FstrulesError]


def _compile(lines: list[Line]) -> _Compiled:
    text = "".join(f"{line.text}\n" for line in lines)
    transducer, log = hfst_files.compile_lexc(text, lines[0].path)
    messages = [_placed(message, lines) for message in _messages(log)]
    if transducer is not None:
        return _Compiled(transducer, messages)
    errors = [message for message in messages if "error" in message.cause.lower()]
    placed = [message for message in messages if message.line]
    reasons = [*(error for error in errors if error.line), *placed[-1:], *messages]
    reason = reasons[0] if reasons else FstrulesError("no reason given", lines[0].path)
    raise FstrulesError(f"HFST cannot compile it: {reason.cause}", reason.path, reason.line)


def _messages(log: str) -> Iterable[str]:
    # The names of unused lexicons stand on a line of their own.
    log = log.replace("but not used\n", "but not used: ")
    messages = (_PROGRESS.sub("", line).strip() for line in log.splitlines())
    # The lexicon # ends words, and goes unused only after another warning.
    return dict.fromkeys(m for m in messages if m and not m.endswith("but not used: #"))


def _placed(message: str, lines: list[Line]) -> FstrulesError:
    """A message with the file and line that it is about."""
    if place := _PLACE.search(message):
        line = lines[max(min(int(place[1]), len(lines)), 1) - 1]
        return FstrulesError(message[place.end() :], line.path, line.number)
    message = message.removeprefix("Warning: ")
    if name := re.search(rf"{_UNDEFINED}\. \((.+)\)", message):
        mention = re.compile(rf"[^!]*(?<!\S){re.escape(name[1])}\s*[;\"]")
        for line in lines:
            if name[1] in line.text and mention.match(line.text):
                return FstrulesError(message, line.path, line.number)
    return FstrulesError(message, lines[0].path)


def _pass_on(warnings: list[FstrulesError]) -> None:
    for warning in warnings[:_MOST_WARNINGS]:
        notice(f"HFST warns: {warning.cause}", warning.path, warning.line)
    if rest := warnings[_MOST_WARNINGS:]:
        notice(f"HFST has {len(rest):,} more warnings; hfst-lexc lists them", rest[0].path)
