from random import Random

import pytest

from fstrules.api.loading import built_in_grammars
from fstrules.formats.errors import FstrulesError
from fstrules.tagging import sentences
from fstrules.tagging.sentences import Abbreviations, read_abbreviations, split_sentences

ESTONIAN = read_abbreviations((built_in_grammars()["et"] / "tokens.txt").read_text("utf-8"))


def split(pieces, abbreviations=ESTONIAN):
    return [sentence for batch in split_sentences(pieces, abbreviations) for sentence in batch]


def shown(text, abbreviations=ESTONIAN):
    return " ‖ ".join("|".join(sentence.forms) for sentence in split([text], abbreviations))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ta tuli 12. mail. Siis sadas.", "Ta|tuli|12.|mail|. ‖ Siis|sadas|."),
        ("See oli 1999. Nüüd on teisiti!", "See|oli|1999|. ‖ Nüüd|on|teisiti|!"),
        ("1. Osta leiba", "1.|Osta|leiba"),
        ("XX. sajandil, 7.-8. juunil", "XX.|sajandil|,|7.-8.|juunil"),
        ("Tuli prof. Kask ja J. Mets.", "Tuli|prof.|Kask|ja|J.|Mets|."),
        ("Õunad jne. on otsas, pirnid jne. Osta", "Õunad|jne.|on|otsas|,|pirnid|jne|. ‖ Osta"),
        ("Nt. Tartus, s.t. lõunas", "Nt.|Tartus|,|s.t.|lõunas"),
        ("kell 8.15 või 9:30, 3,5% ja -4", "kell|8.15|või|9:30|,|3,5|%|ja|-4"),
        ("20 000 eurot, 15km, 15ks", "20 000|eurot|,|15|km|,|15ks"),
        ("(NATO-le) 85-aastane Google'i 40'le", "(|NATO-le|)|85-aastane|Google'i|40'le"),
        ("ema- ja isapuhkus - hea", "ema-|ja|isapuhkus|-|hea"),
        ("Vt https://a.ee/b?c=1, (www.d.ee).", "Vt|https://a.ee/b?c=1|,|(|www.d.ee|)|."),
        ("Kirjuta a.b@c.ee. @mari #ilm", "Kirjuta|a.b@c.ee|. ‖ @mari|#ilm"),
        ("Tore! :-) Jah:D 👩‍👩‍👦🇪🇪", "Tore|!|:-) ‖ Jah|:D|👩‍👩‍👦|🇪🇪"),
        ('"Tuled?" küsis ta. "Ei." Nii...', '"|Tuled|?|"|küsis|ta|. ‖ "|Ei|.|" ‖ Nii|...'),
        ("a) üks (vt 2) kaks", "a)|üks|(|vt|2|)|kaks"),
        ("Vaata uudis.portaal.ee lehte", "Vaata|uudis.portaal.ee|lehte"),
        ("See lõppes.Algas uus", "See|lõppes|. ‖ Algas|uus"),
        ("Pealkiri\n\nrida\njätkub.\nuus", "Pealkiri ‖ rida|jätkub|. ‖ uus"),
        ("kõr\xadvits, ap\u200bteek \u200b on", "kõr\xadvits|,|ap\u200bteek|on"),
        ("यह हिन्दी है। 日本。語", "यह|हिन्दी|है|। ‖ 日|本|。 ‖ 語"),
        (" \n", ""),
    ],
)
def test_tokens_and_sentences(text, expected):
    assert shown(text) == expected


def test_abbreviations_come_from_the_grammar():
    assert shown("Tuli prof. Kask", Abbreviations()) == "Tuli|prof|. ‖ Kask"
    with pytest.raises(FstrulesError, match=r"tokens.txt:2: .*did you mean units"):
        read_abbreviations("; a comment\n[unit]\nkm\n")


@pytest.mark.parametrize("seed", range(150))
def test_nothing_is_lost_and_pieces_change_nothing(seed):
    random = Random(seed)
    parts = ["Aa", "aa", "nt", "jne", "12", "000", "J", *".....!-:)(\"'/@%,", "\xad", "\u200b"]
    parts += ["\u0308", "km", "www.", "😀", *"        \n\n\t\xa0", "\r\n"]
    text = "".join(random.choices(parts, k=40)) + " end"
    cuts = sorted(random.sample(range(1, len(text)), 12))
    pieces = [text[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
    whole, streamed = split([text]), split(pieces)
    assert [sentence.forms for sentence in streamed] == [sentence.forms for sentence in whole]
    for found in (whole, streamed):
        rebuilt = (s.gap_before + "".join(map(str.__add__, s.forms, s.gaps)) for s in found)
        assert "".join(rebuilt) == text


@pytest.mark.parametrize("unit", ["sõna ", "a", ".", "1 ", "111 ", "a-", "\u0308"])
def test_endless_text_without_a_full_stop_still_comes_out(unit, monkeypatch):
    monkeypatch.setattr(sentences, "MAX_SENTENCE_TOKENS", 10)
    batches = split_sentences([unit * 3000] * 1000, ESTONIAN)
    assert any(next(batches) for _ in range(6))
