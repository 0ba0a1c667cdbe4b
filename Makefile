# Each target first installs whatever it needs. Generated output goes under build/.
# The package goes into R's first library; set R_LIBS to choose another.

export JOBS ?= $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)

.NOTPARALLEL:
.PHONY: help deps install test test-all demo docs docs-current lint lint-r lint-cpp check bench \
  reproduce properties calibrate sanitize portability current-r windows release site clean

help: ## List the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1:/p' Makefile | awk -F: '{ printf "  %-13s %s\n", $$1, $$2 }'

deps: ## Install everything that any target needs
	@tools/deps.sh all

install: ## Compile and install the package, unless nothing has changed
	@tools/deps.sh
	@tools/package.sh install

demo: install ## Fit two real data sets, and save the plots in build/demo
	@Rscript tools/demo.R

test: install ## Run the tests, but for the long sweeps; FILTER=prior chooses files by name
	@tools/deps.sh test built
	@Rscript tools/test.R '$(FILTER)'

# The optional packages come first, as they may bring a newer Rcpp to compile against.
test-all: ## Run every test with every optional package; a skip is a failure
	@tools/deps.sh suggests
	@tools/package.sh install
	@ORDLIFE_SWEEPS=true Rscript tools/test.R --no-skips '$(FILTER)'

docs: ## Regenerate man/, NAMESPACE and the Rcpp exports
	@tools/deps.sh docs
	@Rscript tools/docs.R

docs-current: ## Fail if `make docs` would change anything
	@tools/deps.sh docs
	@tools/package.sh docs-current

lint: lint-r lint-cpp ## Check the style of all R and C++ code

lint-r: install ## Run lintr
	@tools/deps.sh test built lint
	@Rscript tools/lint.R

lint-cpp: ## Run clang-format, a strict compile and clang-tidy
	@tools/deps.sh lint
	@tools/lint-cpp.sh

check: ## Build the vignettes and run R CMD check, without the tests
	@tools/deps.sh test built check
	@tools/package.sh check

bench: install ## Run each script in bench/, but for helper*.R
	@tools/deps.sh bench
	@set -e; for script in bench/*.R; do \
	  case $$script in bench/helper*) ;; *) Rscript $$script ;; esac; \
	done

reproduce: install ## Rerun the five papers at full size, into build/reproduce
	@tools/deps.sh built check
	@Rscript tools/reproduce.R

properties: install ## Judge 100,000 random fits, and measure the accuracy of random studies
	@tools/deps.sh test built
	@Rscript tools/study-accuracy.R
	@Rscript tools/long-properties.R

calibrate: install ## Check every method's calibration and coverage on every family
	@tools/deps.sh test built
	@Rscript tools/calibrate.R

sanitize: ## Run the tests under the sanitizers, and the glue under gctorture
	@tools/deps.sh test built
	@tools/sanitize.sh

portability: ## Build and test with clang, and with the newest RcppEigen
	@tools/deps.sh test built portability
	@tools/release.sh portability

current-r: ## Build and test with conda-forge's newest R, or R_VERSION; needs micromamba
	@tools/deps.sh
	@tools/current-r.sh

windows: ## Compile for Windows with MinGW
	@tools/deps.sh windows
	@tools/windows.sh

release: ## Run R CMD check --as-cran, and the README's example from a tarball and from git
	@tools/deps.sh suggests check release
	@tools/release.sh release

site: install ## Build the pkgdown site in build/site
	@tools/deps.sh built check site
	@Rscript tools/site.R

clean: ## Remove generated output
	rm -rf build
	find src \( -name '*.o' -o -name '*.so' -o -name '*.dll' \) -delete
