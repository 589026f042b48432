# Each target installs what it needs into .venv.
PYTHON ?= python3
ifeq ($(OS),Windows_NT)
BIN := .venv/Scripts
else
BIN := .venv/bin
endif

.PHONY: example test lint generate bench bench-service fullwave

example: .venv/installed
	$(BIN)/dualrefl export examples/ade.toml -o out/example

test: .venv/installed-dev
	$(BIN)/python -m pytest -n 2 --dist loadgroup

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/buf lint
	$(BIN)/buf breaking --against tests/stored/released-api.binpb
	$(BIN)/python tools/generate.py --check

generate: .venv/installed-dev
	$(BIN)/python tools/generate.py

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks.speed

bench-service: .venv/installed-dev
	$(BIN)/python -m benchmarks.load

fullwave: .venv/installed
	$(BIN)/python tools/system_packages.py --require openems
	$(BIN)/python -m benchmarks.fullwave

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python tools/system_packages.py cad
	$(BIN)/python -m pip install --quiet -c constraints.txt -e .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/python tools/system_packages.py gmsh
	$(BIN)/python -m pip install --quiet -c constraints.txt -e ".[dev]"
	touch $@
