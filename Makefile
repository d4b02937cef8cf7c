PYTHON ?= python3
VENV := .venv
PIP_OPTIONS := --quiet --disable-pip-version-check
PIP := $(VENV)/bin/python -m pip install $(PIP_OPTIONS) --constraint constraints.txt
PYTEST := $(VENV)/bin/python -m pytest
SERVICE_TESTS := tests/worker tests/app/test_serve.py
BOUNDS_TESTS := $(addprefix tests/solver/test_,*properties.py people_optimum.py routings_edges.py walks.py sweeps.py bounds_checks.py)

# The tests start hundreds of processes, and each would compile the same modules again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: serve test test-bounds test-container test-fuzz test-service test-setup kernels lint benchmark constraints

serve: $(VENV)/.installed
	@exec $(VENV)/bin/shopplan serve $(ARGS)

test: test-setup
	$(PYTEST) --numprocesses 3 --dist worksteal $(addprefix --ignore ,$(SERVICE_TESTS) tests/fuzz) $(ARGS)

test-service: $(VENV)/.installed-dev kernels
	$(PYTEST) --numprocesses 3 --dist worksteal $(SERVICE_TESTS) $(ARGS)

# Kernels check no index, unless they are compiled like this. It takes a cache of its own.
test-bounds: export NUMBA_BOUNDSCHECK = 1
test-bounds: $(VENV)/.installed-dev
	$(VENV)/bin/python -m shopplan compile
	$(PYTEST) --numprocesses 2 --dist worksteal $(BOUNDS_TESTS) $(ARGS)

test-fuzz: $(VENV)/.installed-dev kernels
	$(PYTEST) --numprocesses 2 --dist worksteal tests/fuzz $(ARGS)

test-container: $(VENV)/.installed-dev
	$(PYTEST) --confcutdir tests/container --capture no --quiet tests/container $(ARGS)

test-setup: $(VENV)/.installed-dev $(VENV)/generator/.installed kernels

# By PYTHONPATH, since with --jobs pip may be reinstalling Shopplan meanwhile.
kernels: $(VENV)/.installed
	PYTHONPATH="$(CURDIR)" $(VENV)/bin/python -m shopplan compile

lint: $(VENV)/.installed-dev
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports

benchmark: $(VENV)/.installed-dev
	$(VENV)/bin/python -m benchmarks $(ARGS)

# Pins the newest versions that fit pyproject.toml.
constraints:
	folder=$$(mktemp -d) && $(PYTHON) -m venv $$folder && \
	$$folder/bin/python -m pip install --quiet '.[cbc,proofs,test,lint]' && \
	$$folder/bin/python -m pip freeze --exclude shopplan > constraints.txt && \
	$(PYTHON) -m venv --clear $$folder && $$folder/bin/python -m pip install --quiet openapi-python-client && \
	$$folder/bin/python -m pip freeze > tests/generator-constraints.txt && rm -r $$folder

$(VENV)/.installed: pyproject.toml constraints.txt
	@[ "$(CHECK)" = no ] || $(PYTHON) scripts/check_platform.py
	@echo "Installing Shopplan into $(VENV). This takes a minute or two, and happens once."
	@$(PYTHON) -m venv $(VENV)
	@$(PIP) --editable '.[cbc,proofs]'
	@$(VENV)/bin/python scripts/trim_install.py
	@touch $@

$(VENV)/.installed-dev: $(VENV)/.installed
	$(PIP) --editable '.[test,lint]'
	@touch $@

# The OpenAPI client generator needs older versions of two of our dependencies, so it lives apart.
$(VENV)/generator/.installed: tests/generator-constraints.txt | $(VENV)/.installed
	$(PYTHON) -m venv --without-pip $(@D)
	$(VENV)/bin/python -m pip --python $(@D)/bin/python install $(PIP_OPTIONS) --constraint $< openapi-python-client
	@touch $@
