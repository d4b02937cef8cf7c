PYTHON ?= python3
VENV := .venv
PIP := $(VENV)/bin/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: serve test lint benchmark constraints

serve: $(VENV)/.installed
	@exec $(VENV)/bin/shopplan serve $(ARGS)

test: $(VENV)/.installed-test
	$(VENV)/bin/python -m pytest $(ARGS)

lint: $(VENV)/.installed-lint
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports

benchmark: $(VENV)/.installed-test
	$(VENV)/bin/python -m benchmarks $(ARGS)

# Pins the newest versions that fit pyproject.toml.
constraints:
	folder=$$(mktemp -d) && $(PYTHON) -m venv $$folder && \
	$$folder/bin/python -m pip install --quiet '.[test,lint]' && \
	$$folder/bin/python -m pip freeze --exclude shopplan > constraints.txt && rm -r $$folder

$(VENV)/.installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Shopplan needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	@echo "Installing Shopplan into $(VENV). This takes a minute or two, and happens once."
	@$(PYTHON) -m venv $(VENV)
	@$(PIP) --editable .
	@touch $@

$(VENV)/.installed-%: $(VENV)/.installed
	$(PIP) --editable '.[$*]'
	@touch $@
