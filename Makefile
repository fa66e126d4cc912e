# Each target installs what it needs. By default that is a pip-installable Sage, into .venv.
# With SAGE=sage, or the path of any Sage's command, it is only this package and its tools, into a
# virtual environment on top of that Sage.

PYTHON ?= python3
TESTS ?= tests
MARKS ?=
EXAMPLES ?= sage_symplectic_ice README.rst $(filter-out doc/_%,$(wildcard doc/*.rst doc/*/*.rst))

ifdef SAGE
# Every Sage has -c, while 10.9 has no -python, -pip or -sh.
FOUND := $(shell $(SAGE) -c 'import sys; print(sys.executable, sys.implementation.cache_tag)' | tail -n 1)
SAGE_PYTHON := $(firstword $(FOUND))
ifeq ($(wildcard $(SAGE_PYTHON)),)
$(error SAGE=$(SAGE) does not start a Sage. Give the path of its command, or leave SAGE out to install one)
endif
SAGE_BIN := $(patsubst %/,%,$(dir $(SAGE_PYTHON)))
# Each Sage has its own environment, and gets a new one when it moves to another Python.
KEY := -$(firstword $(shell echo '$(FOUND)' | cksum))
VENV ?= .venv-sage$(KEY)
CREATE = $(SAGE_PYTHON) -m venv --system-site-packages
# A Sage that lives in a virtual environment of its own is not among the system's packages.
LINK = $(SAGE_PYTHON) -c 'import site; print(*site.getsitepackages(), sep="\n")' > "$(SITE)/sage.pth"
EXTRAS = test
ANNOUNCE = Installing into $(VENV), on top of $(SAGE), which is left as it is.
PROMPT = PYTHONPATH="$(CURDIR):$(SITE)" $(SAGE)
# Sage runs programs that stand beside it, even if its conda environment is not activated.
export PATH := $(SAGE_BIN):$(PATH)
else
VENV ?= .venv
SAGE_BIN = $(BIN)
CREATE = $(PYTHON) -m venv
EXTRAS = passagemath,test
ANNOUNCE = Installing Sage (passagemath) into $(VENV). The first time takes about 3 minutes and 4.3 GB.
PROMPT = PATH="$(abspath $(BIN)):$$PATH" $(BIN)/sage
endif

BIN = $(VENV)/bin
SITE = $$($(BIN)/python -c 'import site; print(site.getsitepackages()[0])')
INSTALL = $(BIN)/python -m pip install --disable-pip-version-check --only-binary :all:
READY = $(VENV)/.ready$(KEY)
TOOLS = $(VENV)/.tools

.PHONY: demo environment test pytest doctest lint doc notebook bench sage

demo: $(READY)
	$(BIN)/symplectic-ice partition-function 2,1,1 -n 3
	$(BIN)/symplectic-ice check 2,1,1 -n 3

environment: $(READY)

test: doctest pytest

pytest: $(READY)
	$(BIN)/python -m pytest -q -n logical --dist worksteal -m '$(MARKS)' $(TESTS)

doctest: $(READY)
	PYTHONPATH="$(CURDIR)" .ci/doctest $(BIN)/python $(SAGE_BIN) -p 2 $(EXAMPLES)

lint: $(TOOLS)
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy

doc: $(TOOLS)
	$(BIN)/python -m sphinx -W --keep-going -q -b html doc doc/_build/html
	$(BIN)/python doc/tools/offline.py doc/_build/html
	@echo "The manual is at doc/_build/html/index.html"

notebook: $(TOOLS)
	$(BIN)/python doc/tools/notebook.py

bench: $(READY)
	SLOW=$(SLOW) $(BIN)/python -m benchmarks $(ONLY)

# Left to itself, SymPy would take python-flint for its numbers, which refuses Sage's integers.
sage: $(READY)
	SYMPY_GROUND_TYPES="$${SYMPY_GROUND_TYPES:-gmpy}" $(PROMPT)

$(READY): setup.py
	@test -z "$(filter-out $(notdir $@),$(notdir $(wildcard $(VENV)/.ready*)))" || \
	  { echo "$(VENV) belongs to another Sage. Remove it, or choose another VENV." >&2; exit 1; }
	@echo "$(ANNOUNCE)"
	$(CREATE) $(VENV)
	$(LINK)
	$(INSTALL) -e '.[$(EXTRAS)]'
	@touch $@

$(TOOLS): $(READY)
	@echo "Installing the linters, Sphinx and the notebook runner into $(VENV)."
	$(INSTALL) -e '.[dev]'
	@touch $@
