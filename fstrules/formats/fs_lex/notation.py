r"""One line of fs_lex: `source:date|stems!\classes\.type^vowel^.PL+n!%old>new[I% **exceptions`."""

import re
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from fstrules.formats.errors import FstrulesError

LINE_START = re.compile(r"\w+:\d+\|")
NO_FORM = "--"
PRINCIPAL_MARK = "**"

_NO_NOMINATIVE = "$sg_g$"
_PRONUNCIATION = re.compile(r"[<?\]~]")
_TO_PLAIN = str.maketrans("=", " ", "_()#")
_INFLECTION = re.compile(
    r"\(?!\\?(?P<classes>[A-Za-z]+)\\?(?:\.(?P<type>\d+))?(?P<options>[^!]*)!"
    r"(?:%(?P<old>\w+)>(?P<new>\w+)\[I%!?)?\)?"
)
# One line of the dictionary lacks the && between its types.
_PARALLEL_TYPE = re.compile(r"&&|(?<=!)(?=!\\)")
_OPTION = re.compile(r"\^(?P<vowel>[EIU])\^|\.(?P<number>SG|PL)|\+(?P<cases>\d+)|[.)u]", re.I)
_NAMED_FORMS = re.compile(r"\$([^$]+)\$:?([^$]*)")


class Form(NamedTuple):
    """A word in plain letters, split where the dictionary says that its ending starts."""

    stem: str
    ending: str = ""

    @property
    def text(self) -> str:
        return self.stem + self.ending


@dataclass(frozen=True)
class Inflection:
    """One of a word's parallel types; `type` is None for a word that does not inflect."""

    classes: str
    type: int | None
    plural_vowel: str
    only_number: str
    short_plural_cases: int
    before_plural_i: tuple[str, str]


class Line(NamedTuple):
    stems: str
    inflections: list[Inflection]
    exceptions: dict[str, list[Form]]


def read_line(text: str) -> Line:
    start = LINE_START.match(text)
    if not start:
        raise FstrulesError("expected an entry that starts with source:date|")
    body = _PRONUNCIATION.sub("", text[start.end() :]).replace(_NO_NOMINATIVE, NO_FORM)
    head, dollar, exceptions = body.partition("$")
    stems, bang, types = head.partition("!")
    types = (bang + types).strip().removesuffix(PRINCIPAL_MARK).strip()
    # The negative verbs are listed by their forms alone.
    if not types and stems.startswith(PRINCIPAL_MARK) and dollar:
        types = "!\\V\\!"
    named = _NAMED_FORMS.findall(dollar + exceptions)
    if dollar and not named:
        raise FstrulesError("expected exceptions such as $SG.P$: form")
    return Line(
        stems.strip(),
        [_read_inflection(part) for part in _PARALLEL_TYPE.split(types)],
        {name: read_forms(forms.strip(" ;")) for name, forms in named},
    )


@cache
def _read_inflection(text: str) -> Inflection:
    match = _INFLECTION.fullmatch(text)
    if not match or _OPTION.sub("", match["options"]):
        raise FstrulesError(f"expected classes and a type such as !\\S\\.22!, not '{text}'")
    options = {
        name: value
        for option in _OPTION.finditer(match["options"])
        for name, value in option.groupdict().items()
        if value
    }
    return Inflection(
        match["classes"],
        int(match["type"]) if match["type"] else None,
        options.get("vowel", "").lower(),
        options.get("number", "").upper(),
        int(options.get("cases", 0)),
        (match["old"] or "", match["new"] or ""),
    )


def read_form(text: str) -> Form:
    stem, _, ending = text.translate(_TO_PLAIN).partition("[")
    return Form(stem, ending.lower())


def read_forms(text: str) -> list[Form]:
    """The parallel forms of a cell."""
    parts = (part.strip(" _") for part in text.split("&"))
    return [read_form(part) for part in parts if part and part != NO_FORM]


def citation(text: str) -> str:
    """A lemma as we write it, with `#` between the parts of a compound."""
    first = text.split("&")[0].strip(" _")
    return "#".join(read_form(part).text for part in first.split("_"))


def texts(forms: list[Form]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(form.text for form in forms))


def stems_of(forms: list[Form]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(form.stem for form in forms))
