"""Which column holds what, in a table with a form on each row.

A header decides if it names the columns. Otherwise the tags are the column that looks like tags,
and of the other two the lemma is the first, unless it is the second that recurs:

    sepp  N;Gen  sepa    gives    sepp  sepa  N;Gen
"""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from statistics import fmean
from typing import NamedTuple

from fstrules.formats.delimited import Record
from fstrules.formats.errors import quoted
from fstrules.formats.headings import Role, looks_like_tags, names_columns, resembles, role_of
from fstrules.formats.sheets import Sheet

EXPECTED = "expected lemma, form and tags, such as sepp, sepa and N;Gen, with tabs between them"
# How people mark a cell that has nothing in it.
NO_VALUE = {"", "-", "--", "–", "—", "*", "?", "∅", "n/a", "N/A", "#DEF#", "#MISSING#"}
# Paralex's sign for a cell that the lemma lacks, as against one that is not known.
DEFECTIVE = "#DEF#"
# What joins tags where no semicolon does. A sign inside brackets is part of its tag: NOM(1,SG).
BETWEEN_PLAIN_TAGS = r"[+|,\s](?![^()]*\))"
# Leipzig's glosses and Paralex join tags by full stops. UniMorph has three tags with one inside.
_STOP_BETWEEN_TAGS = re.compile(r"(?<=\w)\.(?=\w)(?!(?<=\bV\.)(?:PTCP|MSDR|CVB)\b)")

# A column holds forms of the lemmas in another if over this share of them resemble their lemma.
SHARE_OF_FORMS = 0.5
# A lower share still shows that two columns are related, as in a table of irregular words.
_SHARE_OF_RELATED = 0.3
# In fewer rows, a word may recur by chance.
_ROWS_TO_JUDGE_BY = 8
# The columns are swapped if the first has over this many distinct words for each in the second.
_FORMS_PER_LEMMA = 1.5
# A longer word in the column of tags is that column's name. PROPN is the longest usual tag.
_LONGEST_TAG = 5
# A first row that looks like data is a header only if nearly all other rows have joined tags.
_SHARE_OF_JOINED_TAGS = 0.9
# A last column holds tags if it has up to this many distinct cells, or one for every so many rows.
_MOST_LAST_TAGS = 20
_ROWS_PER_LAST_TAG = 50


class _Layout(NamedTuple):
    """The numbers of the columns."""

    lemma: int
    form: int
    tags: list[int]
    extra: list[int]
    inherent: Sequence[int] = ()
    # The column of forms in segments, for the rows that have no other form.
    sounds: int | None = None


class _TagEvidence(NamedTuple):
    """The signs that a column holds the tags, strongest first. The last column wins a tie."""

    has_joined_tags: bool
    has_tags: bool
    others_are_related: bool
    column: int


def form_cells(sheet: Sheet) -> Iterator[Record]:
    """The cells of each row of data in the usual order: lemma, form, tags and any others."""
    first_line, first = sheet.rows[0]
    if sheet.width < 3:
        raise sheet.error(f"only {sheet.width} of 3 columns; {EXPECTED}", first_line)
    if sheet.separator == ";":
        _rejoin_tags(sheet)
    layout = _named_layout(sheet)
    has_header = layout is not None
    if layout is None:
        layout = _layout_by_content(sheet)
        has_header = _is_header(sheet, layout)
        if has_header:
            _require_agreement(sheet, layout)
            sheet.notice_header()
    has_stops = not any(";" in cells[column] for _, cells in sheet.rows for column in layout.tags)
    has_plain_tags = sheet.share(layout.tags[-1], looks_like_tags) < 0.5
    for line, cells in sheet.rows:
        if has_header and cells == first:
            continue
        tags = _joined([cut_at_stops(cells[c]) if has_stops else cells[c] for c in layout.tags])
        form = cells[layout.form]
        if layout.sounds is not None and (not form or layout.form == layout.sounds):
            form = cells[layout.sounds].replace(" ", "")
        ordered = [cells[layout.lemma], form, tags]
        ordered += [cells[column] for column in layout.extra]
        if ";" not in tags and not has_plain_tags and any(map(_is_joined_tags, ordered)):
            cause = "the tags are not in the column where other rows have them"
            raise sheet.error(f"{cause}; is there a separator too many or too few?", line)
        for each in with_inherent(tags, [cells[column] for column in layout.inherent]):
            yield line, [*ordered[:2], each, *ordered[3:]]


def cut_at_stops(tags: str) -> str:
    """GEN.SG is two tags. A space divides tags in any table."""
    return _STOP_BETWEEN_TAGS.sub(" ", tags) if "." in tags else tags


def with_inherent(tags: str, cells: Sequence[str]) -> list[str]:
    """A lemma's gender and the like go after the word class: N;PL and FEM give N;FEM;PL.

    A cell such as m/n gives the tags once for each.
    """
    values = [re.split(r"\s*[/,]\s*", cell) for cell in cells if cell not in NO_VALUE]
    if not values or not tags:
        return [tags]
    first, *rest = filter(None, re.split(";" if ";" in tags else BETWEEN_PLAIN_TAGS, tags))
    choices = ([value.replace(" ", "-") for value in each] for each in product(*values))
    return [";".join([first, *added, *(t for t in rest if t not in added)]) for added in choices]


def column_resemblance(sheet: Sheet, one: int, other: int) -> float:
    """The share of rows in which the two cells could be forms of one word."""
    pairs = [(cells[one], cells[other]) for cells in sheet.sample()]
    return fmean([resembles(*pair) for pair in pairs if min(map(len, pair)) > 1] or [0])


def _is_joined_tags(cell: str) -> bool:
    return ";" in cell and looks_like_tags(cell)


def _joined(cells: list[str]) -> str:
    """Tags from several columns. A word class that the next column repeats is given once."""
    if len(cells) > 1 and cells[1].split(";")[0] == cells[0]:
        cells = cells[1:]
    if len(cells) == 1:
        return cells[0]
    return ";".join(cell.replace("|", ";") for cell in cells if cell not in ("", "_"))


def _rejoin_tags(sheet: Sheet) -> None:
    """Mend `sepp;sepa;N;Gen`, where nothing protected the semicolons of the tags."""
    rows = [(line, list(filter(None, cells))) for line, cells in sheet.rows]
    has_header = names_columns(rows[0][1])
    if (
        sheet.width == 3
        or (has_header and len(rows[0][1]) == sheet.width)
        or any(";" in cell for _, cells in rows for cell in cells)
    ):
        return
    form_is_last = sheet.mostly(1, looks_like_tags)
    last_cells = {cells[-1] for _, cells in rows}
    if not form_is_last and len(last_cells) > max(_MOST_LAST_TAGS, len(rows) / _ROWS_PER_LAST_TAG):
        cause = "semicolons stand between both columns and tags; put the tags in quotes"
        raise sheet.error(cause, rows[0][0])
    for (line, cells), (_, padded) in zip(rows, sheet.rows, strict=True):
        if len(cells) < 3 or "" in padded[: len(cells)]:
            raise sheet.error(f"a cell is empty; {EXPECTED}", line)
        span = slice(1, -1) if form_is_last else slice(2, None)
        cells[span] = [";".join(cells[span])]
        padded[:] = cells


def _named_layout(sheet: Sheet) -> _Layout | None:
    header = sheet.rows[0][1]
    if not names_columns(header):
        return None
    roles = list(map(role_of, header))

    def columns(*wanted: Role | None) -> list[int]:
        return [c for role in wanted for c, found in enumerate(roles) if found is role]

    words = columns(Role.LEMMA, Role.WORD, Role.FORM, Role.SOUNDS)
    unknown = [column for column in columns(None) if header[column]]
    if len(words) == 1 and Role.TAGS in roles:
        # The other word's column has a name that we do not know, but its words are like these.
        alike = [c for c in unknown if column_resemblance(sheet, words[0], c) > SHARE_OF_FORMS]
        if len(alike) == 1:
            lacking = Role.FORM if roles[words[0]] in (Role.LEMMA, Role.WORD) else Role.LEMMA
            sheet.notice(f"column {quoted(header[alike[0]])} is read as the {lacking.name.lower()}")
            roles[alike[0]], unknown = lacking, [c for c in unknown if c != alike[0]]
            words = columns(Role.LEMMA, Role.WORD, Role.FORM, Role.SOUNDS)
    if len(words) < 2:
        return None
    if Role.TAGS in roles:
        tags, extra = columns(Role.CLASS, Role.TAGS), unknown
    else:
        tags, extra = columns(Role.CLASS) + unknown, []
    inherent = columns(Role.INHERENT)
    if not (tags or inherent):
        return None
    form = (columns(Role.FORM) or words[1:])[0]
    if form == words[0]:
        return None
    if Role.ROOT in roles:
        extra = columns(Role.ROOT, Role.STEM) + extra
    sounds = next(iter(columns(Role.SOUNDS)), None)
    return _Layout(words[0], form, tags or inherent, extra, inherent if tags else (), sounds)


def _require_agreement(sheet: Sheet, layout: _Layout) -> None:
    """A header in part unknown is skipped only if the names that we know fit the columns."""
    line, header = sheet.rows[0]
    places = {
        Role.LEMMA: [layout.lemma],
        Role.WORD: [layout.lemma, layout.form],
        Role.FORM: [layout.form],
        Role.TAGS: layout.tags,
        Role.CLASS: layout.tags,
    }
    others = [c for c in range(sheet.width) if c not in (layout.lemma, layout.form, *layout.tags)]
    for column, name in enumerate(header):
        if (role := role_of(name)) and column not in places.get(role, others):
            cause = f"the header has {quoted(name)}, but does not name all of lemma, form and tags"
            raise sheet.error(f"{cause}; rename its columns so", line)


def _layout_by_content(sheet: Sheet) -> _Layout:
    def evidence(column: int) -> _TagEvidence:
        others = [other for other in range(3) if other != column]
        return _TagEvidence(
            sheet.mostly(column, _is_joined_tags),
            sheet.mostly(column, looks_like_tags),
            column_resemblance(sheet, *others) > SHARE_OF_FORMS,
            column,
        )

    tags = [max(range(3), key=evidence)]
    lemma, form = (column for column in range(3) if column not in tags)
    first_line = sheet.rows[0][0]
    related = column_resemblance(sheet, lemma, form) > _SHARE_OF_RELATED
    if tags == [0] and not related:
        cause = "tags are in the first column; a paradigm table has a lemma a row, a slot a column"
        raise sheet.error(cause, first_line)
    if (
        sheet.width > 3
        and not evidence(tags[0]).has_joined_tags
        and sheet.mostly(3, _is_joined_tags)
    ):
        if not evidence(2).has_tags:
            cause = "the tags are in column 4; add a header that names lemma, form and tags"
            raise sheet.error(cause, first_line)
        tags.append(3)
    if related and _form_comes_first(sheet, lemma, form, is_unusual_order=tags == [0]):
        lemma, form = form, lemma
        sheet.notice(f"column {lemma + 1} is read as the lemma, and column {form + 1} as its form")
    return _Layout(lemma, form, tags, [c for c in range(3, sheet.width) if c not in tags])


def _form_comes_first(sheet: Sheet, first: int, second: int, is_unusual_order: bool) -> bool:
    """A lemma recurs with each of its forms, and failing that it tends to be the shorter."""
    one, other = ({cells[column] for _, cells in sheet.rows} for column in (first, second))
    if len(sheet.rows) >= _ROWS_TO_JUDGE_BY and len(one) > _FORMS_PER_LEMMA * len(other):
        return True
    if not is_unusual_order or len(one) < len(other):
        return False
    return len(one) > len(other) or fmean(map(len, one)) > fmean(map(len, other))


def _is_header(sheet: Sheet, layout: _Layout) -> bool:
    """Whether the first row names the columns in words that we do not know."""
    first, column = sheet.rows[0][1], layout.tags[-1]
    name = first[column]
    if ";" in name or any(cells[column] == name for _, cells in sheet.rows[1:]):
        return False
    if role_of(name) is Role.TAGS or names_columns(first):
        return True
    is_word = name.replace(" ", "").isalpha()
    if resembles(first[layout.lemma], first[layout.form]):
        return (
            is_word
            and len(name) > _LONGEST_TAG
            and sheet.share(column, _is_joined_tags) > _SHARE_OF_JOINED_TAGS
        )
    return role_of(first[layout.lemma]) is Role.LEMMA or (
        is_word
        and (len(name) > _LONGEST_TAG or not name.isupper())
        and sheet.mostly(column, _is_joined_tags)
    )
