PYTHON ?= python3
CORES ?= 16
ROUNDS ?= 10
# Relative paths throughout: make cannot handle the spaces that an absolute one may hold.
VENV := .venv/bin/python
PIP_INSTALL := install --quiet --disable-pip-version-check --no-compile
PIP := $(VENV) -m pip $(PIP_INSTALL)
INSTALLERS := --require-hashes -r envs/lock-uv.txt
UV := .venv/bin/uv pip install --quiet --python $(VENV)
# uv is several times as fast, but does not read pip's configuration, such as a mirror.
SAY_PIP := test -e .venv/by-pip || echo "uv could not install, so pip does." | tee .venv/by-pip
INSTALL = @$(UV) $(1) 2>/dev/null || { $(SAY_PIP); $(PIP) --ignore-installed $(1); }
COMPILE := .venv/bin/uv pip compile --quiet --upgrade --universal --python-version 3.11 --fork-strategy fewest \
	--generate-hashes --no-header --no-annotate
# Snakemake needs a cache that it can write, and must not take a cluster from the environment.
ifeq ($(shell test -w "$${XDG_CACHE_HOME:-$$HOME}" && echo yes),)
export XDG_CACHE_HOME := $(CURDIR)/.venv/cache
endif
unexport SNAKEMAKE_PROFILE
# It also needs a user name, which `docker run --user` does not give.
export USER ?= user
# Nothing is compiled at set-up, so Python must keep the bytecode of the modules that it imports.
unexport PYTHONDONTWRITEBYTECODE
# Nothing is imported from the current directory.
export PYTHONSAFEPATH := 1

.PHONY: all extensions check check-paper test test-slow test-all test-install test-slurm lint benchmark soak lock
# A .venv that was copied or moved would run the code of the checkout that it came from.
ifneq ($(shell cat .venv/installed 2>/dev/null),$(shell pwd -P))
.PHONY: .venv/installed
endif

all: .venv/installed
	$(VENV) -m noisy_ea.snakemake --cores $(CORES)

extensions: .venv/installed
	$(VENV) -m noisy_ea.snakemake --cores $(CORES) extensions

check: .venv/installed
	$(VENV) -m noisy_ea check --study config.yaml --extensions --cores $(CORES)

check-paper: .venv/installed
	$(VENV) -m noisy_ea check --study config.yaml --no-extensions --cores $(CORES)

test: TIER := not slow and
test-slow: TIER := slow and
test test-slow test-all: .venv/installed-dev
	@$(VENV) -m compileall -q scripts tests
	$(VENV) -m pytest --numprocesses 3 --dist worksteal -m '$(TIER) not slurm and not install'

test-install: .venv/installed-dev
	$(VENV) -m pytest -m install

test-slurm: .venv/installed-dev
	$(VENV) -m pytest -m slurm

lint: .venv/installed-dev
	$(VENV) -m ruff check .
	$(VENV) -m ruff format --check .
	$(VENV) -m mypy
	.venv/bin/snakefmt --check Snakefile workflow benchmarks

benchmark: .venv/installed-dev
	PYTHONPATH=. $(VENV) -m benchmarks

soak: .venv/installed-dev
	NOISY_EA_EXAMPLES=2000 $(VENV) -m pytest --quiet tests/exact/test_corners.py
	PYTHONPATH=. $(VENV) -m benchmarks.soak $(ROUNDS) $(CORES)

# Needs Graphviz, which nothing else here does.
docs/rules.svg: Snakefile $(wildcard workflow/rules/*.smk) | .venv/installed
	$(VENV) -m noisy_ea.snakemake --rulegraph | tred | dot -Tsvg -Granksep=0.35 -Gnodesep=0.15 -Nheight=0.3 -o $@

lock: | .venv/installed
	printf 'pip\nuv\n' | $(COMPILE) - --output-file envs/lock-uv.txt
	$(COMPILE) pyproject.toml --group test --output-file envs/lock.txt
	$(COMPILE) pyproject.toml --group test --group dev --extra slurm --constraint envs/lock.txt --output-file envs/lock-dev.txt

# The machine's own pip, if it has one, fetches the installers sooner than ensurepip could.
.venv/installed: envs/lock-uv.txt envs/lock.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit("noisy-ea needs Python 3.11 or later: make PYTHON=python3.12" if sys.version_info < (3, 11) else 0)'
	@$(PYTHON) -c 'import shutil, sys; sys.exit("From Python 3.14 on, the locked immutables has no wheel: install a C compiler, or make PYTHON=python3.13" if sys.version_info >= (3, 14) and not shutil.which("cc") else 0)'
	@echo "Setting up .venv, which happens once."
	@$(PYTHON) -m venv --clear --without-pip .venv
	@$(PYTHON) -m pip --python $(VENV) $(PIP_INSTALL) $(INSTALLERS) 2>/dev/null \
		|| { $(VENV) -m ensurepip --default-pip >/dev/null && { $(PIP) $(INSTALLERS) 2>/dev/null || true; }; }
	$(call INSTALL,--require-hashes -r envs/lock.txt)
	$(call INSTALL,--no-deps --no-build-isolation --editable .)
	@pwd -P > $@

# While libraries are added, no mark says that .venv is whole.
.venv/installed-dev: .venv/installed envs/lock-dev.txt
	@mv $< $@.begun
	$(call INSTALL,--require-hashes -r envs/lock-dev.txt)
	@mv $@.begun $<
	@touch $@
