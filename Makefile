PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
export PATH := $(BIN):$(PATH)

.PHONY: demo test test-quick lint docs vignettes vignettes-check install-check versions-check r-check r-docs dev

# The Golub data, end to end. Needs no R.
demo:
	scripts/setup.sh $(PYTHON) $(VENV) core
	$(BIN)/sigjeff demo --overwrite

test: dev
	$(BIN)/pytest -n 3 --dist loadfile --ignore tests/test_vignettes.py

# A part of most layers' tests, without R, a browser or the real studies.
QUICK = tests/test_layout.py tests/test_columns.py tests/input tests/pp/test_preparation.py tests/pl \
	tests/io/test_cases.py tests/io/test_guesses.py tests/io/test_sheets.py \
	tests/core/test_partners.py tests/core/test_covariates.py tests/core/test_candidates.py \
	tests/tl/test_forecast.py tests/tl/test_validate.py tests/cli/test_commands.py

test-quick: dev
	$(BIN)/pytest -q -n 2 --dist loadfile -m "not (r or gbm or studies or browser)" $(QUICK)

lint: dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: dev
	$(BIN)/sphinx-build -q -W --keep-going docs docs/_build

# Runs the vignettes again, and stores their outputs.
vignettes: dev
	$(BIN)/python scripts/run_vignettes.py

# Runs them too, but only compares their numbers with the stored ones.
vignettes-check: dev
	$(BIN)/pytest -n 2 tests/test_vignettes.py

install-check: dev
	scripts/install_check.sh $(BIN)/python

versions-check: dev
	scripts/versions_check.sh $(BIN)/python lowest
	scripts/versions_check.sh $(BIN)/python newest

r-check: dev
	scripts/r_check.sh

# Writes the R package's help pages and NAMESPACE from its comments.
r-docs: dev
	Rscript -e 'roxygen2::roxygenise("r_bridge/sigjeff", load_code = "source")'

dev:
	scripts/setup.sh $(PYTHON) $(VENV) dev
