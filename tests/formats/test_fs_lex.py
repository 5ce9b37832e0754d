from collections import defaultdict

import pytest

from fstrules.formats.lexicon import is_fs_lex, read_lexicon
from fstrules.formats.table import read_table


@pytest.fixture
def read(tmp_path):
    def read_lines(*bodies):
        path = tmp_path / "fs_lex"
        path.write_text("".join(f"own:0001|{body}\n" for body in bodies), encoding="utf-8")
        return read_lexicon(path)

    return read_lines


@pytest.fixture
def entry(read):
    def only_entry(body):
        lexicon = read(body)
        assert lexicon.skipped == []
        (found,) = lexicon.entries
        return found

    return only_entry


def has(entry, slots):
    """Whether the entry gives these slots, written as in exceptions.txt."""
    pairs = (cell.split("=") for cell in slots.split())
    expected = {slot: () if forms == "*" else tuple(forms.split(",")) for slot, forms in pairs}
    assert {slot: entry.forms.get(slot) for slot in expected} == expected
    return True


# Most of these words are made up, in the shape of their type.
@pytest.mark.parametrize(
    ("body", "slots"),
    [
        (r"nuputi!\S\.1+9!%i>e[I%", "Sg;Par=nuputit Pl;Gen=nuputite ~IPlural=nuputei N;Ill=*"),
        (r"t<umber t<umbri!\S\.2+9!%i>e[I%", "N;Gen=tumbri Sg;Par=tumbrit ~IPlural=tumbrei"),
        (r"lõbas l<õpsa!\A\.3+9!", "Sg;Par=lõpsat Pl;Gen=lõpsate"),
        (r"mõde mõdeme!\S\.4+9!", "Sg;Par=mõdet Pl;Gen=mõdemete"),
        (r"põge p<õkme!\S\.5+9!", "Sg;Par=põget Pl;Gen=põkmete"),
        (r"nõte n<õtte!\S\.6+9!", "Sg;Par=nõtet Pl;Gen=nõtete ~IPlural=nõttei"),
        (r"nammas n<amba!\S\.7+9!", "Sg;Par=nammast Pl;Gen=nammaste ~IPlural=nambai"),
        (r"nütar n<ütre!\S\.8+9!", "Sg;Par=nütart Pl;Gen=nütarde"),
        (r"nänes nänese!\S\.9+9!", "Sg;Par=nänest ~IPlural=nänesei ~StemPlPar=*"),
        (r"nõune nõuse nõus[T!\A\.10+9!", "N;Par=nõus Pl;Gen=nõuste ~ShortIll=*"),
        (r"nõmbutus nõmbutuse!\S\.11^I^+7!", "~ShortIll=nõmbutusse ~VowelPlural=nõmbutusi"),
        (r"nuline nulise nulis[T!\A\.12^I^+7!", "N;Ill=nulis ~StemPlPar=nulisi ~IPlural=*"),
        (r"n<eel neele neel[TE!\S\.13^I^+7!", "Sg;Par=neelt Pl;Gen=neelte ~StemPlPar=neeli"),
        (r"n<öis nöie n<öi[T nöi[TE (nöisi)!\S\.14^I^!", "Sg;Par=nöit ~StemPlPar=nöisi"),
        (r"näs]i n<äe n<ä[TT nä[TE!\S\.15!", "Sg;Par=nätt ~ShortIll=nätte ~VowelPlural=näsi"),
        (r"numbo!\S\.16!", "Sg;Par=numbot Pl;Gen=numbode ~StemPlPar=numbosid"),
        (r"numa n<umma!\S\.17^E^!", "Sg;Par=numa ~ShortIll=numma ~StemPlPar=nume,numasid"),
        (r"numa (n<umma)!\S\.17!", "N;Ill=* ~ShortIll=* ~StemPlPar=numasid"),
        (r"nuba n<oa n<uppa!\S\.18!", "N;Gen=noa Sg;Par=nuba ~ShortIll=nuppa"),
        (r"nominar nominari!\S\.19^E^+7!", "Sg;Par=nominari ~VowelPlural=nominare"),
        (r"nüvi nüve n<üvve!\S\.20!", "Sg;Par=nüve ~ShortIll=nüvve"),
        (r"nägi näge n<äe n<äkke!\S\.21!", "N;Gen=näe Sg;Par=näge ~ShortIll=näkke"),
        (r"n<epp n<eppa nepa!\S\.22^I^+7!", "~StemPlPar=neppi,neppasid ~VowelPlural=nepi"),
        (r"n<oks n<oksa noksa n<oks[TE!\S\.23^I^!", "Pl;Gen=nokste ~VowelPlural=*"),
        (r"nõber n<õpra nõbra!\S\.24^U^!", "N;Gen=nõbra Sg;Par=nõpra ~StemPlPar=nõpru,nõprasid"),
        (
            r"nul<ik nul<ikku nuliku!\A\.25^E^+11!",
            "N;PlGen=nulik,nulikku Pl;Gen=nulike,nulikkude Pl;Com=nulikega,nulikkudega",
        ),
        (r"n<uu!\S\.26+9!%uu>u[I%", "Sg;Par=nuud ~IPlural=nui"),
        (r"nat<ii!\S\.26+9!", "~IPlural=* ~StemPlPar=natiisid"),
        (r"n<eep n<eepi!\S\.2+7!%i>e[I%", "~IPlural=neepei Pl;Trm=neepiteni Pl;Ess=neepitena"),
        (r"n<aug n<augi naugi_&_navi!\S\.22!", "N;Gen=naugi,navi"),
        (r"nuli nule n<ulle!\S\.20! **$SG.P$: n<ul[D & nule; $ADT$: --", "N;Par=nul,nule N;Ill=*"),
        (r"n<oks n<oksa noksa n<oks[TE!\S\.23^I^+7!", "~VowelPlural=*"),
        (r"n<uus nuue n<uu[T nuu[TE (nuusi)!\A\.14^I^+7!", "~VowelPlural=nuusi"),
        (r"n<iiv n<iiva!\A\.2!", "~IPlural=* ~StemPlPar=niivaid"),
        (r"naine naise nais[TE!\S\.12^I^+7! **$PL.P$: n<aisi", "Pl;Par=naisi ~VowelPlural=*"),
        (
            r"n<ilm n<ilma nilma!\S\.22^I^+8! **$PL.G$: n<ilma[DE & n<ilme; $PL.AD$: n<ilm[EL",
            "Pl;Gen=nilmade,nilme Pl;Ine=nilmades,nilmis Pl;Com=nilmadega Pl;Ade=nilmel,nilmil",
        ),
        (
            r"n<aks_t<eist nahe_t<eist_k<ümne!\N\.5+9! **$SG.G$: nahe_t<eist",
            "Sg;Gen=naheteist Sg;Ine=naheteistkümnes N;Gen=naheteistkümne",
        ),
        (r"N<aldiiv Naldiivi!\H\.19.PL! **$SG.G$: Naldiivi", "Sg;Gen=Naldiivi Sg;Ine=*"),
        (r"h<ea!\B\.26!", "~Comp=pare ~Superl=pari"),
        (r"n<ust n<usta nusta!\B\.22^I^!", "~Comp=nuste ~Superl=nusti"),
        (r"nuta[MA!\V\.27!", "~Inf=nutad ~Imprt=nutag ~Ips=nutat ~Past=nutasi PrsPrc=nutav"),
        (r"n<õppi[MA nõpi[B!\V\.28!", "V;Inf=nõppi V;Prs=nõpi V;Ips=nõpi"),
        (r"n<üppa[MA nüpa[TA!\V\.29!", "V;Prs=nüppa ~Inf=nüpat ~Imprt=nüpak ~Active=nüpa"),
        (r"n<üple[MA nüpel[DA!\V\.30!", "~Inf=nüpeld ~Ips=nüpeld Ind;Prt;Sg3=nüples"),
        (r"nabele[MA nabel[DA!\V\.31!", "V;Inf=nabel V;Prs=nabele"),
        (r"n<eis[MA neisa[B!\V\.32!", "~Inf=neist ~Past=neisi Ind;Prt;Sg3=neisis PrsPrc=neisev"),
        (r"n<aul[MA naula[B!\V\.33!", "~Inf=nauld ~Past=naulsi ~Imprt=naulg"),
        (r"n<aat[MA naada[B naade[TUD!\V\.34!", "~Inf=naat ~Ips=naadet ~Imprt=naatk"),
        (r"n<õp[MA nõpa[B nõpe[TUD n<õpp[A!\V\.35!", "~Inf=nõpp ~Active=nõp PrsPrc=nõppev"),
        (
            r"nule[MA n<ul[DUD nul[GU n<ull[A null[AKSE!\V\.36!",
            "~Past=nuli Ind;Prs;4=nullakse ~Agent=nuli",
        ),
        (r"n<õi[MA nõi[GU!\V\.37!", "~Inf=nõid ~Ips=nõid ~Past=nõisi"),
        (
            r"n<oo[MA noo[GU n<uu[A nuu[AKSE n<õ[I nõ[IME!\V\.38!",
            "~Inf=nuu ~Imprt=noog Ind;Prs;4=nuuakse Ind;Prt;Sg3=nõi",
        ),
    ],
)
def test_each_type_gives_its_slots(entry, body, slots):
    assert has(entry(body), slots)


def test_irregular_verb(entry):
    verb = entry(
        "**nine[MA n<inn[A nähe[B n<in[DUD nine[MATA nine[V n<äk[S nin[GU nähe[ME_&_näh[ME "
        r"ninn[AKSE näk[SIN näk[SIME näi[NUD !\V\.36! $o$nine $neg o$pähe "
    )
    assert verb.lemma == "ninema"
    assert has(verb, "V;Prs=nähe Ind;Prs;Pl1=näheme,nähme ~Active=näi Imprt;Sg2=nine")
    assert has(verb, "Ind;Prs;Pl2=nähete,nähte Ind;Prs;Pl3=nähevad,nähvad")
    assert has(verb, "Ind;Prs;Neg=pähe Ind;Prs;4=ninnakse")


def test_negative_verb_is_a_particle_with_cells(entry):
    particle = entry("**" + "-- " * 13 + " $neg o$ära $neg ge$är[GE $neg me$är[ME $neg gem$är[GEM")
    assert (particle.lemma, particle.word_class) == ("ära", "Adv")
    assert particle.forms == {"Imprt;Pl2;Neg": ("ärge",), "Imprt;Pl1;Neg": ("ärme", "ärgem")}


def test_type_0_lists_every_cell(entry):
    cells = ["nina & na", "ninu", "n<in[D", *["--"] * 11, "n<innu", "neie", *["--"] * 13]
    pronoun = entry(", ".join(cells) + r",!\P\.0!")
    assert (pronoun.lemma, pronoun.word_class, pronoun.exemplary) == ("nina", "Pron", False)
    assert has(pronoun, "Sg;Nom=nina,na Sg;Par=nind Sg;Ill=ninnu Sg;Ade=* Pl;Nom=neie")


def test_plural_only_and_singular_only(entry):
    plural = entry(r"(n<astel) #n<astla[D#!\S\.2.PL+9!")
    assert plural.lemma == "nastlad"
    assert has(plural, "Sg;Nom=* Sg;Gen=* Sg;Par=* N;Gen=nastla Pl;Gen=nastlate")
    name = entry(r"Nartu!\H\.1.SG+9!")
    assert (name.lemma, name.word_class) == ("Nartu", "N")
    assert has(name, "Sg;Par=Nartut Pl;Nom=* Pl;Gen=* ~IPlural=*")
    assert not plural.exemplary and not name.exemplary


def test_word_without_a_nominative_is_cited_by_its_genitive(entry):
    pronoun = entry(r"$sg_g$ nõlema!\P\.2+9! **$SG.N$: --")
    assert pronoun.lemma == "nõlema"
    assert has(pronoun, "Sg;Nom=* Sg;Par=nõlemat")


def test_apostrophe_of_a_foreign_name_is_not_in_its_lemma(entry):
    name = entry(r"Nord<eaux’!\H\.26.SG! **$SG.N$: Nord<eaux")
    assert name.lemma == "Nordeaux"
    assert has(name, "N;Gen=Nordeaux’")


def test_parallel_types_and_classes_are_entries_of_their_own(read):
    entries = read(r"n<õks n<õksu nõksu!\SA\.22^E^!&&(!\S\.2+9!)&&!\I\!").entries
    assert [(e.lemma, e.word_class, e.forms.get("Sg;Par")) for e in entries] == [
        ("nõks", "N", ("nõksu",)),
        ("nõks", "A", ("nõksu",)),
        ("nõks", "N", ("nõksut",)),
        ("nõks", "Interj", None),
    ]


def test_compounds_phrases_and_their_marks(read):
    compound, phrase, alone, first = read(
        r"p<uu_nuputi!\S\.1!", r"ära=nuta[MA!\V\.27! ", r"numbo!\Sm\.16!", r"nimbo!\Sn\.16!"
    ).entries
    assert (compound.lemma, compound.forms["N;Gen"]) == ("puu#nuputi", ("puunuputi",))
    assert (phrase.lemma, phrase.forms["V;Prs"]) == ("ära nutama", ("ära nuta",))
    flags = [(e.starts_compound, e.ends_compound, e.exemplary) for e in (compound, alone, first)]
    assert flags == [(True, True, False), (False, False, True), (True, False, True)]


def test_entries_for_the_thesaurus_are_left_out_in_silence(read):
    lexicon = read(r"n<aukudega!\Ae\!", r"nink!\J\!")
    assert ([entry.lemma for entry in lexicon.entries], lexicon.skipped) == (["nink"], [])


def test_uninflected_words(read):
    adverb, conjunction, attribute = read(r"nõnda_p<äi!\D\!", r"nink!\J\!", r"nuumi!\G\!").entries
    assert (adverb.lemma, adverb.word_class, adverb.forms) == ("nõnda#päi", "Adv", {})
    assert (conjunction.word_class, attribute.word_class) == ("Conj", "A")
    assert adverb.ends_compound and not conjunction.ends_compound
    assert has(attribute, "N;Gen=* Sg;Par=* ~Comp=*")


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("nepp", "expected classes and a type"),
        (r"nepp!\S\.22!", "type 22 needs at least 3 stems"),
        (r"nepp!\S\.99!", "cannot be of type 99"),
        (r"nuta[MA!\V\.22!", "cannot be of type 22"),
        (r"nuta[MA!\V\.34!", "needs at least 3 stems"),
        (r"**nuta[MA nuta[DA!\V\.27!", "13 principal forms, not 2"),
        (r"nepp!\Q\!", "no word class is called Q"),
        (r"!\S\.1!", "no stem"),
        (r"nepp!\S\.1^A^!", "expected classes and a type"),
        (r"nepp!\S\.1! **$SG.XX$: neppa", "no cell is called $SG.XX$"),
        (r"nepp, nepa!\S\.0!", "needs 29 cells, not 2"),
        (r"numbo!\S\.16!&&!\S\.22!", "needs at least"),
    ],
)
def test_an_unreadable_line_is_skipped_whole_and_named(read, body, cause):
    lexicon = read(r"nink!\J\!", body, r"nonk!\D\!")
    assert [e.lemma for e in lexicon.entries] == ["nink", "nonk"]
    (error,) = lexicon.skipped
    assert error.line == 2 and cause in error.cause


def test_a_damaged_line_gives_entries_or_a_fault(read):
    whole = [
        r"(n<epp) n<eppa #nepa[D#!\SB\.22^I^.PL+7!&&(!\S\.2+9!%i>e[I%) **$SG.N$: nep & --",
        r"nule[MA n<ul[DUD nul[GU n<ull[A null[AKSE!\V\.36! $b$on",
        "**" + "-- " * 13 + "$neg$ei",
        r"$sg_g$ nõlema!\P\.2+9! **$SG.N$: --",
    ]
    damaged = [
        body[:at] + piece + body[at + cut :]
        for body in whole
        for at in range(len(body))
        for cut, piece in [(1, ""), (4, ""), (7, "--"), (99, ""), (0, " "), (0, "&"), (0, "[")]
    ]
    lexicon = read(*damaged)
    accounted = {e.line for e in lexicon.entries} | {error.line for error in lexicon.skipped}
    assert accounted == set(range(1, len(damaged) + 1))


def test_the_public_lexicon_is_read_whole_and_agrees_with_the_stem_table(shared):
    assert is_fs_lex(shared / "et" / "fs_lex")
    lexicon = read_lexicon(shared / "et" / "fs_lex")
    assert lexicon.skipped == []
    by_lemma = defaultdict(list)
    for found in lexicon.entries:
        by_lemma[found.lemma].append(found)
    rows = read_table(shared / "et" / "stems.dev.tsv")
    right = sum(
        any(
            row.form in found.forms.get(";".join(row.tags), ())
            for found in by_lemma[row.lemma + ("ma" if row.tags[0] == "V" else "")]
        )
        for row in rows
    )
    assert right / len(rows) > 0.999
