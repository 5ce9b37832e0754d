"""Plain archives of languages with many prefixes, whose public keys multiply the factors out.

Set LANGUAGES to run only some. With RELEASE=1 the last release learns and compiles them too, which
takes it up to a quarter of an hour and 7 GB for each.
"""

import os
import shutil

from benchmarks import release
from benchmarks.harness import DATA, FSTRULES, WORK, measure

LANGUAGES = "deu swa heb afb nav"


def run(report):
    for code in os.environ.get("LANGUAGES", LANGUAGES).split():
        usage, megabytes = plain_archive(FSTRULES, code)
        figures = f"{megabytes:,.0f}; {usage.cpu_seconds:.0f}; {usage.megabytes:,.0f}"
        report(f"{code}: plain archive, MB; CPU s to compile; its memory, MB", figures)
        if os.environ.get("RELEASE"):
            share = megabytes / plain_archive(release.command(), code)[1]
            report(f"{code}: share of the release's size", share, "0.33")


def plain_archive(command, code):
    folder, archive = WORK / f"plain-{code}", WORK / "plain.far"
    shutil.rmtree(folder, ignore_errors=True)
    measure(command, "learn", DATA / "languages" / f"{code}.train.tsv", "-o", folder)
    usage = measure(command, "compile", folder, "-o", archive)
    megabytes = archive.stat().st_size / 1e6
    archive.unlink()
    return usage, megabytes
