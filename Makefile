PYTHON ?= python3
EXTRAS ?= dev
FS_LEX ?= ../shared/data/et/fs_lex
BIN := .venv/bin
READY := .venv/ready-$(EXTRAS)
KERNELS := $(shell find fstrules -name '*.pyx' -o -name '*.hpp')
SOURCES := $(shell find fstrules -name '*.py') $(wildcard grammars/et/*)

.PHONY: run test lint bench grammars fuzz

run: build/et.far
	$(BIN)/fstrules analyze -g build/et.far -n 1 sepale jalgadega öeldakse

# With worksteal, each worker runs a stretch of neighbouring tests, so few fixtures are built twice.
# Hundreds of them start a process, which would compile the modules anew if it may not keep them.
test: $(READY)
	$(BIN)/python -m compileall -q fstrules
	$(BIN)/pytest -q --numprocesses auto --dist worksteal

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# All topics, or some: make bench TOPICS="stems speed"
bench:
	$(MAKE) .venv/ready-dev,bench EXTRAS=dev,bench
	$(BIN)/python -m benchmarks $(TOPICS)

# The built-in grammar keeps its written exception list, and not the learned one.
grammars: $(READY)
	$(BIN)/fstrules learn $(FS_LEX) --sounds grammars/et -o build/et --force
	cp $(addprefix build/et/,rules.txt classes.txt shapes.txt decision-list.txt) grammars/et/
	grep -E '^(format|method) ' build/et/grammar.toml > grammars/et/grammar.toml
	$(BIN)/python grammars/learn_et_tagger.py $(dir $(FS_LEX))

fuzz: $(READY)
	$(BIN)/python -m tests.lookup.fuzz 20000

build/et.far: $(READY) $(SOURCES)
	$(BIN)/fstrules compile grammars/et -o $@

$(READY): pyproject.toml setup.py $(KERNELS)
	test -d .venv || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[$(EXTRAS)]"
	touch $@
