PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
PYTEST := $(BIN)/pytest -n 2 --dist worksteal
ENGINE_TESTS := tests/verification/piers/test_ageing.py tests/unit/test_isolation.py tests/end_to_end/test_export.py \
	$(addprefix tests/verification/,sections/test_sections.py bridges/test_bridge_dynamics.py) \
	$(addprefix tests/verification/piers/test_,elastic_piers.py nonlinear_piers.py sequences.py asce41.py foundations.py hard_cases.py) \
	$(addprefix tests/verification/piers/test_,shear_failure.py imk.py) tests/verification/condensed

.PHONY: demo test test-slow test-package test-engine bench figures lint compiled install clean

demo: $(VENV)/.installed
	$(BIN)/pierlab study acapulco --quick --out out/acapulco-quick --overwrite

test: $(VENV)/.installed-dev
	$(MAKE) --no-print-directory --jobs 2 lint compiled
	$(PYTEST) -m "not slow"

test-slow: compiled
	$(PYTEST) -m slow

test-package: $(BIN)/python
	$(BIN)/python tests/installs.py $(INSTALLS)

# For another Python, and so another OpenSeesPy: make test-engine PYTHON=python3.12 VENV=.venv-3.12
test-engine: compiled
	$(PYTEST) -m "not slow or slow(engine=True)" $(ENGINE_TESTS)

# Once, or each worker would compile the condensed solver, and with PYTHONDONTWRITEBYTECODE each process all of pierlab.
compiled: $(VENV)/.installed-dev
	$(BIN)/python -m compileall -q framework
	cd tests && $(abspath $(BIN))/python -c "from samples import *; pl.stripes(cantilever(), noise(0, 1), [0.1], jobs=1, progress=False)"

bench: $(VENV)/.installed
	$(BIN)/python tests/benchmarks/speed.py
	$(BIN)/python tests/benchmarks/shortening.py
	$(BIN)/python tests/benchmarks/scaling.py
	$(BIN)/python tests/benchmarks/self_checks.py
	$(BIN)/python tests/benchmarks/residual_drift.py

# The manual's pictures, or only some: make figures FIGURES="pier life". That of the validation needs PIERLAB_DATA.
figures: $(VENV)/.installed
	$(BIN)/python -m docs.drawing $(FIGURES)

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

install: $(VENV)/.installed

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@ $(VENV)/.installed

clean:
	rm -rf $(VENV) out .mypy_cache .ruff_cache .pytest_cache .import_linter_cache .hypothesis
