"""Run the benchmarks named on the command line, or all: `python -m benchmarks [TOPIC]...`."""

import importlib
import os
import pkgutil
import sys

from benchmarks import harness

if not harness.DATA.is_dir():
    sys.exit(f"{harness.DATA} is missing; set FSTRULES_DATA to the data folder (see docs/data.md)")
harness.WORK.mkdir(parents=True, exist_ok=True)
os.environ["FSTRULES_CACHE"] = str(harness.WORK / "cache")

modules = [found.name for found in pkgutil.iter_modules([str(harness.ROOT / "benchmarks")])]
for topic in sys.argv[1:] or [name for name in modules if name != "__main__"]:
    module = importlib.import_module(f"benchmarks.{topic}")
    if hasattr(module, "run"):
        print(f"\n## {topic}\n\n| measure | value | target |\n| --- | --- | --- |", flush=True)
        module.run(harness.report)
