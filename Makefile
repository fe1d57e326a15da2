# Everything is installed inside this folder: uv into .tools, and the project into .venv.
PYTHON ?= python3
UV := .tools/bin/uv
RUN := $(UV) run --frozen --python $(PYTHON)
CHECKS := $(RUN) --extra cluster
PYTEST := $(CHECKS) pytest -q -n auto --maxprocesses 4 --dist loadfile

.PHONY: run test quick lint browser bench docs

run: $(UV)
	$(RUN) --no-dev matchboard $(ARGS)

test: lint browser
	$(PYTEST)

quick: lint
	$(PYTEST) --ignore tests/browser

lint: $(UV)
	$(CHECKS) ruff check .
	$(CHECKS) ruff format --check .
	$(CHECKS) mypy
	$(CHECKS) lint-imports

# Use a Chromium that is already here; else Debian's; else Playwright's own download.
browser: $(UV)
	@test -n "$$CHROMIUM" || command -v chromium || command -v chromium-browser \
	    || command -v google-chrome \
	    || { test "$$(id -u)" = 0 && test -f /etc/debian_version && ! grep -qi ubuntu /etc/os-release \
	        && apt-get update -qq && apt-get install -y -qq chromium; } \
	    || $(CHECKS) playwright install --with-deps chromium

bench: browser
	$(CHECKS) --group bench python -m benchmarks --write $(ONLY)

docs: browser
	$(CHECKS) matchboard algorithms -o docs/algorithms.md
	$(CHECKS) python -m tests.support.screenshots

$(UV):
	$(PYTHON) -m venv .tools
	.tools/bin/python -m pip install --quiet uv
