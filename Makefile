PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint bench

run: .venv/.runs
	$(BIN)/python -m queueing_ui $(ARGS)

test: .venv/.tests
	$(BIN)/python -m pytest -n auto --dist worksteal $(ARGS)

lint: .venv/.tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/.tests .venv-peers/.ready
	$(BIN)/python -m benchmarks $(ARGS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.runs: requirements.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements.txt
	touch $@

.venv/.tests: requirements.txt requirements-dev.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	touch $@ .venv/.runs

# The peers' pins clash with Streamlit's, so they live apart. pyworkforce 0.5.4 runs on 3.11 but does not say so.
.venv-peers/.ready: benchmarks/peers.txt
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install --quiet -r benchmarks/peers.txt
	.venv-peers/bin/python -m pip install --quiet --ignore-requires-python --no-deps pyworkforce==0.5.4
	touch $@
