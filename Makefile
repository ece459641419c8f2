PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: example test lint format docs bench accuracy

example: .venv/installed
	$(BIN)/mortalis build
	$(BIN)/mortalis report

test: .venv/installed
	$(BIN)/pytest -n 2 --dist loadfile

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	$(BIN)/sqlfmt --check --quiet models macros tests/dbt

format: .venv/installed
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format --quiet .
	$(BIN)/sqlfmt --quiet models macros tests/dbt

docs: .venv/installed
	$(BIN)/mortalis build -o target/example.duckdb
	MORTALIS_DB=target/example.duckdb $(BIN)/python scripts/describe_release.py

# ONLY names some of them: make bench ONLY="hmd life_table_step"
bench: .venv/installed
	$(BIN)/python scripts/install.py bench
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps pystmomo==0.1.1
	$(BIN)/python -m benchmarks $(ONLY)

# Needs MORTALIS_REFERENCE. ONLY names some of the trials: make accuracy ONLY=open_group
accuracy: .venv/installed
	$(BIN)/python -m benchmarks.accuracy $(ONLY)

.venv/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(None if (3, 11) <= sys.version_info < (3, 15) else "Mortalis needs Python 3.11 to 3.14: try make PYTHON=python3.13")'
	$(PYTHON) -m venv .venv
	$(BIN)/python scripts/install.py dev
	touch $@
