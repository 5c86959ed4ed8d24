# Each target sets up what it needs in .venv. `make` lists the targets.

PYTHON ?= python3
BIN := .venv/bin
KERNEL := sage_ehrhart_rational/_kernel
KERNEL_CXX := $(shell find $(KERNEL)/src -name "*.[ch]pp")

# The stamps of Sage's wheels and of the named extras of pyproject.toml.
with = $(patsubst %,.venv/extra-%,passagemath $(1))

.PHONY: help demo test test-slow test-installs sweep interrupts sanitize lint bench doc
.PHONY: worksheets shell notebook wheel
.NOTPARALLEL:

help:
	@sed -n 's/^\([a-z-]*\):.*## /make \1:/p' Makefile | awk -F: '{printf "%-20s%s\n", $$1, $$2}'

demo: $(call with) ## the top three coefficients of a 50-dimensional simplex
	@$(BIN)/python scripts/demo.py

test: $(call with,plot test) ## the tests and the examples in the documentation
	$(BIN)/python -m pytest -n 2

test-slow: $(call with,plot test) ## the long tests
	$(BIN)/python -m pytest -n 2 -m slow

test-installs: $(call with,test) ## every way to install, and the README's commands
	$(BIN)/python -m pytest -m installs -v --durations=0

sweep: $(call with,test) ## random cases against independent values; SWEEP="--seed 1 --seconds 600"
	$(BIN)/python -m tests.sweep $(SWEEP)

interrupts: $(call with,test) ## Ctrl-C at random moments; INTERRUPTS=--help says more
	$(BIN)/python -m tests.interrupts $(INTERRUPTS)

sanitize: $(call with,test) ## the kernel's tests under the sanitizers
	PATH="$(CURDIR)/$(BIN):$$PATH" bash tests/kernel/sanitize.sh

lint: $(call with,lint) ## ruff, mypy, the format of the C++, and the order of the layers
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy sage_ehrhart_rational bench cases scripts/check_layers.py
	$(BIN)/clang-format --dry-run --Werror $(KERNEL_CXX) tests/kernel/*.cpp
	$(BIN)/python scripts/check_layers.py

bench: $(call with,bench) ## the benchmarks; BENCH=targets runs one section, BENCH=--help says more
	$(BIN)/python -m bench $(BENCH)

doc: $(call with,plot doc) ## the manual, with the worksheets run, in doc/_build/html
	$(BIN)/python -m sphinx -W --keep-going -E -b html doc doc/_build/html

worksheets: $(call with,plot notebook) ## run the notebooks in doc/worksheets
	$(BIN)/jupyter execute --timeout=600 doc/worksheets/*.ipynb

shell notebook: export SAGE_NUM_THREADS ?= $(shell getconf _NPROCESSORS_ONLN)
worksheets notebook: export JUPYTER_PATH := $(CURDIR)/scripts/jupyter

shell: $(call with,plot) ## a Sage prompt with everything imported
	@PATH="$(CURDIR)/$(BIN):$$PATH" sage-ehrhart-shell

notebook: $(call with,plot notebook) ## Jupyter, likewise, for this machine only
	$(BIN)/jupyter notebook --ip=127.0.0.1 --allow-root \
	    --MappingKernelManager.default_kernel_name=sagemath doc/worksheets

wheel: .venv/wheel-tools ## the sdist, and a Linux wheel that holds GMP, in dist
	rm -rf build/wheel
	$(BIN)/python -m build --outdir build/wheel
	PATH="$(CURDIR)/$(BIN):$$PATH" auditwheel repair --wheel-dir dist build/wheel/*.whl
	mv build/wheel/*.tar.gz dist

# Not an extra, since an extra would compile the kernel a second time.
.venv/wheel-tools: | $(BIN)/pip
	@$(BIN)/python -m pip install --quiet build auditwheel patchelf
	@touch $@

$(BIN)/pip:
	@$(PYTHON) -m venv .venv || { echo "Install Python 3.10 or later with its venv module" \
	    "(Debian, Ubuntu: sudo apt install python3-venv), or name one: make PYTHON=..."; exit 1; }

.venv/kernel: pyproject.toml setup.py $(wildcard $(KERNEL)/*.pyx $(KERNEL)/*.pxi) $(KERNEL_CXX) | $(BIN)/pip
	@echo "Compiling the kernel"
	@$(BIN)/python -m pip install --quiet --editable .
	@touch $@

.venv/extra-%: pyproject.toml | .venv/kernel
	@echo "Installing the extra '$*'"
	@$(BIN)/python scripts/install_extra.py $*
	@touch $@
