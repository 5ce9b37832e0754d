"""`explain` on the stem pairs of the Concise Morphological Dictionary, and Kuusik's Figure 6."""

import json
from statistics import fmean

from benchmarks.harness import DATA, FSTRULES, WORK, measure
from fstrules.api.sources import read_grammar

PAIRS = DATA / "et" / "cmd-pairs.tsv"
# Our copy of the figure has lost its columns, so the two middle rows could be either way round.
FIGURE_6 = {
    "grade": "2.66",
    "end": "83.82",
    "end+grade": "13.10",
    "grade+secondary": "0.14 or 0.25",
    "end+secondary": "0.25 or 0.14",
    "end+grade+secondary": "0.03",
}


def bare(word):
    return word.replace("'", "")


def kinds(answer):
    stages = [rule["stage"] for rule in answer["rules"] if rule["stage"] != "secondary"]
    if answer.get("exception"):
        return "exception"
    return "+".join(stages) or "quantity"


def agreement(answers, expected):
    pairs = zip(answers, expected, strict=True)
    return 100 * fmean(kinds(answer) == kind for answer, kind in pairs if kind != "?")


def replays(answer):
    """Whether the rules, read only as they are printed, lead from the stem to the variant."""
    word = f"#{bare(answer['stem'])}#"
    for rule, step in zip(answer["rules"], answer["steps"][1:], strict=True):
        old, new = (rule["left"] + rule[side] + rule["right"] for side in ("from", "to"))
        places = [at for at in range(len(word)) if word.startswith(old, at)]
        if f"#{step}#" not in (word[:at] + new + word[at + len(old) :] for at in places):
            return False
        word = f"#{step}#"
    return word == f"#{bare(answer['variant'])}#"


def explain(*options):
    output = WORK / "explain.jsonl"
    usage = measure(FSTRULES, "explain", "-i", PAIRS, "-f", "json", *options, stdout=output)
    return [json.loads(line) for line in output.read_text("utf-8").splitlines()], usage


def run(report):
    grammar = read_grammar("et")
    tagged = {line.fields[:2] for line in grammar.lines("examples.tsv")}
    report("tagged examples", len(tagged), "about 500 (the paper: 540)")
    report("patterns in the decision list", len(list(grammar.lines("decision-list.txt"))))

    expected = [line.split("\t")[-1] for line in PAIRS.read_text("utf-8").splitlines()]
    answers, usage = explain()
    untagged = [
        "?" if (bare(answer["stem"]), bare(answer["variant"])) in tagged else kind
        for answer, kind in zip(answers, expected, strict=True)
    ]
    report("kinds of change agree, %", agreement(answers, expected), 99.9)
    report("the same without the tagged examples, %", agreement(answers, untagged))
    report("rule set leads to the variant, %", 100 * fmean(map(replays, answers)), 99.9)
    report(f"explain {len(answers):,} pairs, CPU s", usage.cpu_seconds)

    [summary], _ = explain("--summary")
    report("exceptions", summary["exceptions"])
    for row in summary["combinations"]:
        report(f"{row['stages']}, %", row["share"], f"the paper: {FIGURE_6[row['stages']]}")
