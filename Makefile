PYTHON ?= $(shell scripts/find-python)
PORT ?= 8000
BIN := .venv/bin
PYTEST := $(BIN)/pytest -n 2
CATALOGUE := locale/fr/LC_MESSAGES/django
OIDC_PROVIDER := oidc-provider@8.8.1
QUICK := tests/common tests/conformance tests/declarations tests/protocols --ignore tests/protocols/test_every_method.py

.PHONY: demo setup quick test test-exhaustive check messages demo-packages test-packages

demo: .venv/.for-demo $(CATALOGUE).mo | demo-packages
	@exec $(BIN)/python manage.py demo --port $(PORT)

setup: .venv/.for-tests $(CATALOGUE).mo .venv/npm/.$(OIDC_PROVIDER) | test-packages

quick: setup
	$(PYTEST) --dist worksteal -m "not exhaustive" $(QUICK) $(ARGS)

test: setup
	$(PYTEST) --dist worksteal -m "not exhaustive" $(ARGS)

test-exhaustive: setup
	$(PYTEST) -m exhaustive $(ARGS)

check: setup messages
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT && \
		QC_DATA_DIR=$$folder $(BIN)/python manage.py makemigrations --check --dry-run

# Brings the catalogue up to date, and fails on a string that has no French.
messages: setup
	$(BIN)/python manage.py makemessages --locale fr --no-location --no-wrap --no-obsolete \
		--ignore tests --ignore benchmarks --ignore var --ignore dist
	msgcmp $(CATALOGUE).po $(CATALOGUE).po

$(CATALOGUE).mo: $(CATALOGUE).po | $(if $(filter demo,$(MAKECMDGOALS)),.venv/.for-demo,.venv/.for-tests) demo-packages
	$(BIN)/python manage.py compilemessages --ignore .venv --ignore var

demo-packages test-packages: %-packages: | $(BIN)/pip
	@$(BIN)/python scripts/system_packages.py $*

# The identity provider that the tests sign in through. Without npm, only those tests fail.
.venv/npm/.$(OIDC_PROVIDER): | test-packages
	-npm install --prefix $(@D) --no-package-lock --ignore-scripts --no-audit --no-fund $(OIDC_PROVIDER) && touch $@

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
