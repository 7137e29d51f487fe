PYTHON ?= $(shell scripts/find-python)
PORT ?= 8000
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n 2
QUICK := tests/common tests/conformance tests/declarations tests/protocols --ignore tests/protocols/test_every_method.py

.PHONY: demo setup quick test test-exhaustive check demo-packages test-packages

demo: .venv/.for-demo | demo-packages
	@exec $(BIN)/python manage.py demo --port $(PORT)

setup: .venv/.for-tests | test-packages

quick: setup
	$(PYTEST) --dist worksteal -m "not exhaustive" $(QUICK) $(ARGS)

test: setup
	$(PYTEST) --dist worksteal -m "not exhaustive" $(ARGS)

test-exhaustive: setup
	$(PYTEST) -m exhaustive $(ARGS)

check: setup
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python manage.py translations --check
	folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT && \
		QC_DATA_DIR=$$folder $(BIN)/python manage.py makemigrations --check --dry-run

demo-packages test-packages: %-packages: | $(BIN)/pip
	@$(BIN)/python scripts/system_packages.py $*

$(BIN)/pip:
	@test -n "$(PYTHON)" || { echo "Python 3.11 or later is needed. Name it as in: make PYTHON=python3.11"; exit 1; }
	@$(PYTHON) scripts/system_packages.py venv
	$(PYTHON) -m venv .venv

.venv/.for-demo: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/python scripts/install_dependencies.py
	@$(BIN)/python -m compileall -q apps config
	@touch $@

.venv/.for-tests: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/python scripts/install_dependencies.py dev
	@$(BIN)/python -m compileall -q apps config
	@touch .venv/.for-demo $@
