# One optimised build serves every target, so polars compiles once.

CARGO ?= cargo
# The folder of the paper's two images. Without one, the report uses generated stand-ins.
IMAGES ?= $(if $(and $(wildcard report/images/barbara.png),$(wildcard report/images/fingerprint.png)),report/images)
IMAGES_URL ?= https://raw.githubusercontent.com/vitorsr/exact-histogram-specification/6e156f12aa31eb71b49b56cbb8486bdd9008f7f2/images
OUT ?= report/out
# Through the environment, a path stays one word whatever it holds.
export CARGO IMAGES IMAGES_URL OUT

RATIOPROX = $(CARGO) run --release --locked --quiet --bin ratioprox --
BINARY = "$${CARGO_TARGET_DIR:-target}/release/ratioprox"

.DEFAULT_GOAL := help
.PHONY: help build report studies quick images test python-test lint verify reference slurm-check bench notebook kernel notebooks notebooks-check

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-16s %s\n", $$1, $$2 }' Makefile
	@echo
	@echo "  report takes IMAGES=DIR. It, studies and quick take OUT=DIR and ARGS='--only support --seed 1'."

build: ## Build the command, target/release/ratioprox
	@command -v $(CARGO) > /dev/null || { echo "cargo was not found: install Rust from https://rustup.rs" >&2; exit 1; }
	$(CARGO) build --release --locked --bin ratioprox

report: build ## Rerun every experiment and write report/out/index.html
	@$(RATIOPROX) report $(if $(IMAGES),--images "$$IMAGES") --out "$$OUT" $(ARGS)

studies: build ## Run the other studies in report/, each into report/out-NAME
	@for study in $(filter-out report/paper/study.md,$(wildcard report/*/study.md)); do \
		name=$$(basename "$$(dirname "$$study")"); \
		$(RATIOPROX) report --study "$$study" --out "$$OUT-$$name" $(ARGS) || exit; \
	done

quick: build ## Write the paper's report from a few trials of each experiment, in seconds
	@$(RATIOPROX) report --quick --out "$$OUT" $(ARGS)

images: ## Download the paper's two images, which `make report` then uses
	@scripts/images.sh "$$IMAGES_URL" report/images

# Without capture, a test that skips can say so.
test: ## Run the tests
	$(CARGO) test --release --locked --no-fail-fast -- --no-capture

python-test: build ## Build the Python package, and test it against the command
	@python/test.sh $(BINARY) $(ARGS)

lint: ## Check the format of the Rust code, and run clippy
	$(CARGO) fmt --check
	$(CARGO) clippy --locked --all-targets -- -D warnings
	$(CARGO) clippy --locked --no-default-features -- -D warnings

verify: build ## Prove that the stored reference run reproduces here, bit for bit
	@$(RATIOPROX) verify report/reference

reference: build ## Renew the reference run, and say what moved
	@scripts/reference.sh $(BINARY)

slurm-check: build ## Run shards on a one-node Slurm, and compare them with a local run
	@scripts/slurm-check.sh $(BINARY)

bench: ## Time ratioprox beside its peers from PyPI
	@benches/run.sh $(ARGS)

notebook: ## Install JupyterLab and a Rust kernel into .notebook, and open the notebooks, or DIR=FOLDER
	@scripts/notebook.sh lab

kernel: ## Add that kernel to your own Jupyter
	@scripts/notebook.sh register

notebooks: ## Run the notebooks, and store their outputs
	@scripts/notebook.sh refresh

notebooks-check: ## Run the notebooks, and fail if an output differs from the stored one
	@scripts/notebook.sh check
