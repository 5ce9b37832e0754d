import json
import re
import subprocess
import sys

from fstrules.api.loading import load
from tests.conftest import ROOT


def test_the_documented_recipe_runs_on_two_workers(toy, tmp_path, require_module):
    require_module("distributed")
    from distributed import LocalCluster

    (recipe,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs/corpora.md").read_text(), re.S)
    words = [f"õ{number}le" for number in range(900)]
    for part in range(3):
        text = "\n".join(f"{word} sepale" for word in words[300 * part : 300 * (part + 1)])
        (tmp_path / f"{part}.txt").write_text(text, encoding="utf-8")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_port": 0}
    with LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **loopback) as cluster:
        arguments = [cluster.scheduler_address, toy, tmp_path, tmp_path / "out"]
        subprocess.run([sys.executable, "-c", recipe, *arguments], check=True, timeout=120)

    files = sorted((tmp_path / "out").iterdir())
    answers = [json.loads(line) for file in files for line in file.read_bytes().splitlines()]
    assert len(files) == 3
    assert answers == [
        {"input": token, "results": [load(toy).analyze(token)[0].as_dict()]}
        for word in words
        for token in (word, "sepale")
    ]
