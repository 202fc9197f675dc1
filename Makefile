# Each target installs what it needs into $(VENV), so it works alone in a fresh clone.
PYTHON ?= python3
VENV ?= .venv
# The folder of public instance files; docs/development.md lists them.
DATA ?= $(SORVERIFY_DATA)
JOBS ?= auto
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --no-compile --disable-pip-version-check
# Modules are compiled on first use, and the tests start many processes that import them.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: verify test lint pytest sweep report prove-full optima gate-power mutants benchmark \
	study input-benchmark campaign-benchmark

verify: $(VENV)/.has-base
	@$(BIN)/sorverify demo

test: lint pytest

lint: $(VENV)/.has-test $(VENV)/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict sorverify solvers oracles reports

pytest: $(VENV)/.has-test
	$(BIN)/pytest -q -n $(JOBS) --dist worksteal $(TESTS)

# Longer runs. docs/development.md says what each one does.
sweep: $(VENV)/.has-test
	HYPOTHESIS_PROFILE=sweep $(BIN)/pytest -q -n $(JOBS) -m "slow or not slow"

report: $(VENV)/.has-test
	$(BIN)/python reports/scripts/regenerate_reference.py

prove-full: $(VENV)/.has-test
	$(BIN)/sorverify prove --tier full --coq --report reports/paper-claims.md

optima: $(VENV)/.has-base
	$(BIN)/python reports/scripts/certify_optima.py $(DATA)

gate-power: $(VENV)/.has-test
	$(BIN)/python reports/scripts/gate_power.py --sets own --parts faults plain shrinking lowered \
		--out reports/gate-power.md
	$(BIN)/python reports/scripts/gate_power.py --parts fpt slow other --out reports/gate-soundness.md

mutants: $(VENV)/.has-test $(VENV)/.has-mutation
	$(BIN)/python reports/scripts/mutation.py

benchmark: $(VENV)/.has-test
	$(BIN)/python reports/scripts/benchmark_oracles.py $(DATA)
	$(BIN)/python reports/scripts/benchmark_solvers.py $(DATA)
	$(BIN)/python reports/scripts/benchmark_coq.py $(DATA)

study: $(VENV)/.has-test
	$(BIN)/python reports/scripts/benchmark_partitions.py $(DATA)
	$(BIN)/python reports/scripts/study.py $(DATA)

input-benchmark: $(VENV)/.has-test
	$(BIN)/python reports/scripts/benchmark_input.py

campaign-benchmark: $(VENV)/.has-test
	$(BIN)/python reports/scripts/benchmark_campaigns.py

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit("sorverify needs Python 3.11 or later: make PYTHON=..." if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.has-base: pyproject.toml | $(BIN)/python
	$(INSTALL) --editable .
	@touch $@

$(VENV)/.has-%: pyproject.toml | $(BIN)/python
	$(INSTALL) --editable '.[$*]'
	@touch $@ $(VENV)/.has-base
