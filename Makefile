# Each target installs what it needs into $(VENV).
VENV ?= .venv
PINS ?= constraints.txt
ifeq ($(OS),Windows_NT)
PYTHON ?= py
BIN := $(VENV)/Scripts
else
PYTHON ?= python3
BIN := $(VENV)/bin
endif

.PHONY: example test lint generate bench bench-service fullwave openems

example: $(VENV)/installed
	$(BIN)/dualrefl export examples/x-band-best.toml -o out/example
	$(BIN)/dualrefl simulate examples/x-band-best.toml

test: $(VENV)/installed-dev
	$(BIN)/python -m pytest -n 2 --dist loadgroup

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/buf lint
	$(BIN)/buf breaking --against tests/stored/0.1.0/api.binpb
	$(BIN)/buf breaking --against tests/stored/0.2.0/api.binpb
	$(BIN)/python tools/generate.py --check
	cd service && npm install --no-audit --no-fund --no-package-lock --loglevel=error && npm run --silent lint

generate: $(VENV)/installed-dev
	$(BIN)/python tools/generate.py

bench: $(VENV)/installed-bench
	$(BIN)/python -m benchmarks.speed

bench-service: $(VENV)/installed-dev
	$(BIN)/python -m benchmarks.load

fullwave: $(VENV)/installed-bench
	$(BIN)/python -m benchmarks.speed full_wave

openems: $(VENV)/installed
	$(BIN)/python tools/system_packages.py --require openems
	$(BIN)/python -m benchmarks.openems

$(VENV)/installed: pyproject.toml $(PINS)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python tools/system_packages.py cad
	$(BIN)/python -m pip install --quiet -c $(PINS) -e .
	echo done> $@

$(VENV)/installed-dev: $(VENV)/installed
	$(BIN)/python tools/system_packages.py gmsh
	$(BIN)/python -m pip install --quiet -c $(PINS) -e ".[dev]"
	echo done> $@

$(VENV)/installed-bench: $(VENV)/installed-dev
	$(BIN)/python -m pip install --quiet ngsolve==6.2.2608
	echo done> $@
