PYTHON ?= python3
BIN := .venv/bin
SUPERSET_ENV ?= build/superset
# With uv. `make UV=` installs with pip alone.
INSTALL := PYTHON="$(PYTHON)" sh .ci/install-locked
# Compiling takes longer than installing, so it uses every core and passes over what a run never imports.
# Some libraries hold a file for another Python, which fails to compile and does no harm.
NEVER_IMPORTED := .*/tests|altair|pip|plotly|pygments/lexers|setuptools
COMPILE := $(BIN)/python -m compileall -qq -j 0 -x 'site-packages/($(NEVER_IMPORTED))/' .venv/lib || true
unexport PYTHONDONTWRITEBYTECODE

.PHONY: install demo test test-slow test-dashboard lint bench bench-all docs lock

install: .venv/.runtime

demo: .venv/.runtime
	$(BIN)/wearout demo

test: .venv/.dev
	$(BIN)/pytest -q -n auto --dist loadfile -m "not slow"

test-slow: .venv/.dev $(if $(shell command -v npm),build/odata/.installed)
	$(BIN)/pytest -q -n auto -m slow

# Needs PostgreSQL and Chromium. Leaves a screenshot in build/dashboard.png.
test-dashboard: .venv/.dev $(SUPERSET_ENV)/.installed
	SUPERSET_ENV=$(abspath $(SUPERSET_ENV)) $(BIN)/pytest -q tests/deployments/check_dashboard.py

lint: .venv/.dev build/layout
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	PYTHONPATH=build/layout $(BIN)/lint-imports

bench: .venv/.dev
	$(BIN)/python -m benchmarks

bench-all: .venv/.dev
	$(BIN)/python -m benchmarks --all

docs: .venv/.runtime
	$(BIN)/python docs/generate.py

# Needs uv. The lock files hold names and versions only.
lock:
	uv pip compile -q pyproject.toml --extra dev --universal --python-version 3.11 --no-header --no-annotate -o requirements-dev.lock
	uv pip compile -q pyproject.toml -c requirements-dev.lock --universal --python-version 3.11 --no-header --no-annotate -o requirements.lock

.venv/.runtime: requirements.lock pyproject.toml
	$(INSTALL) .venv -r requirements.lock -e .
	$(COMPILE)
	$(BIN)/python -m compileall -q flows tasks sql reliability_core
	touch $@

.venv/.dev: .venv/.runtime requirements-dev.lock
	$(INSTALL) .venv -r requirements-dev.lock
	$(COMPILE)
	touch $@

# Superset's requirements conflict with Wearout's, so it has an environment of its own (0.8 GB).
$(SUPERSET_ENV)/.installed: deployments/superset/requirements.txt
	$(INSTALL) $(@D) -r $<
	touch $@

# SAP's own OData server, which the slow tests pull from.
build/odata/.installed: tests/support/odata/package.json
	mkdir -p $(@D) && cp $< $(@D)
	cd $(@D) && npm install --silent --no-audit --no-fund --no-package-lock --ignore-scripts
	touch $@

# The folders as the wheel lays them out, for tools that read imports without running them.
build/layout:
	mkdir -p $@/wearout
	touch $@/wearout/__init__.py
	for folder in flows tasks sql; do ln -s ../../../$$folder $@/wearout/$$folder; done
