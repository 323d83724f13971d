PYTHON ?= python3
BIN := .venv/bin
# Each is a stamp that says the extra of that name is installed.
SITE := .venv/.installed-site
DEV := .venv/.installed-dev

.PHONY: book test lint pdf bench install clean

book: $(SITE)
	$(BIN)/spanbook build

# The tests run side by side, so threads within each would only compete.
test: $(DEV)
	OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --nbval --nbval-current-env -n auto --dist loadscope

lint: $(DEV)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

pdf: $(SITE)
	$(BIN)/spanbook build --pdf

bench: $(DEV)
	$(BIN)/pip install --quiet -c constraints.txt -e ".[bench]"
	$(BIN)/python -m tests.benchmarks

install: $(DEV)

.venv/.installed-%: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -c constraints.txt -e ".[$*]"
	touch $@

clean:
	rm -rf _build
