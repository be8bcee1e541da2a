# Each target sets up what it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin
KERNELS := $(shell find bitextidx -name '*.pyx' -o -name '*.px[di]' -o -name '*.h')

.PHONY: demo test lint fuzz bench bench-quality clean

demo: .venv/installed
	$(BIN)/bitextidx index data/sample.en data/sample.es -o sample.btx --force
	$(BIN)/bitextidx spot "in order to perform" -i sample.btx

test: .venv/with-test
	$(BIN)/python -m pytest $(PYTEST_FLAGS)

lint: .venv/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

fuzz: .venv/with-test
	$(BIN)/python -m pip install --quiet "setuptools>=77" "Cython>=3.1"
	$(BIN)/python -m tests.fuzz $(FUZZ_FLAGS)

bench: .venv/with-bench
	$(BIN)/python -m benchmarks.speed $(BENCH_FLAGS)

bench-quality: .venv/with-bench
	$(BIN)/python -m benchmarks.quality $(BENCH_FLAGS)

clean:
	rm -rf .venv build dist sample.btx *.egg-info
	find bitextidx -name '*.so' -delete

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml setup.py $(KERNELS) | $(BIN)/python
	@echo "Compiling the kernels, which takes a few minutes the first time."
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

# The project is installed by now, so this adds an extra's packages without compiling again.
.venv/with-%: .venv/installed
	$(BIN)/python -m pip install --quiet "bitextidx[$*]"
	touch $@
