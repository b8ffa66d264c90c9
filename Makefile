# `make run` and `make test` need only Python 3.11+ and make. Both set up .venv first, and are safe to repeat.

PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint deploy/constraints.txt

.PHONY: run test lint test-faults test-servers bench clean

run: .venv/run.ready
	$(BIN)/shiftwright up --demo $(ARGS)

test: lint
	$(BIN)/pytest -n 2 --dist loadfile -m "not servers and not faults"

lint: .venv/dev.ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Kills and freezes real processes in the middle of a batch.
test-faults: .venv/dev.ready
	$(BIN)/pytest -m "faults and not servers"

# Starts a PostgreSQL and a Redis of its own; both must be installed.
test-servers: .venv/dev.ready
	$(BIN)/pytest -m servers

bench: .venv/bench.ready
	@test -n "$(DATA)" || { echo "Name the folder of benchmark files: make bench DATA=..."; exit 2; }
	$(BIN)/python -m benchmarks.rosters $(DATA) $(ARGS)

clean:
	rm -rf .venv .mypy_cache .ruff_cache .pytest_cache .import_linter_cache dist

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(None if sys.version_info >= (3, 11) else "Python 3.11 or later is needed; name one with: make PYTHON=python3.12 ...")'
	$(PYTHON) -m venv .venv

.venv/run.ready: pyproject.toml deploy/constraints.txt | $(BIN)/pip
	@echo "Installing Shiftwright into .venv and compiling its solver. This takes a minute or two, once."
	$(PIP) --editable .
	$(BIN)/python -c "from shiftwright.solver import warm_up; warm_up()"
	@touch $@

.venv/dev.ready: .venv/run.ready
	$(PIP) --editable ".[dev,postgres]"
	@touch $@

.venv/bench.ready: .venv/run.ready
	$(PIP) --editable ".[bench]"
	@touch $@
