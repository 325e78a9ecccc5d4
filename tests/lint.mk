# The linters. Each leaves a stamp in $(PASSED), so that only what has changed is checked again.
# The Makefile includes this.

.PHONY: lint lint-quickly format

PASSED := $(BUILD)/lint
SHELL_FILES := $(wildcard packaging/*.sh tests/*.sh tests/*/*.sh) packaging/zpcie-collect tests/linux-on-z/init \
	tests/portable/zpcie-under-wine .ci/run
PYTHON_FILES := $(sort $(wildcard packaging/*.py tests/*.py tests/*/*.py))
TYPED_PYTHON_FILES := packaging/zpcie_dask.py tests/run.py tests/bench/bench.py tests/support/browser.py tests/support/firefox.py
TIDY_STAMPS := $(patsubst %.c,$(PASSED)/%.tidy,$(filter %.c,$(C_FILES)))
stamp = @mkdir -p $(@D) && touch $@

lint: lint-quickly $(TIDY_STAMPS)

lint-quickly: $(addprefix $(PASSED)/,format includes scripts shell python)

$(PASSED)/format: $(C_FILES) $(PAGE_SCRIPTS) .clang-format | $(SETUP)
	$(call step,LINT) clang-format --dry-run --Werror $(filter-out .clang-format,$(if $(filter .clang-format,$?),$^,$?))
	$(stamp)

$(PASSED)/includes: $(C_FILES) tests/check-includes.sh
	$(call step,LINT) sh tests/check-includes.sh
	$(stamp)

$(PASSED)/scripts: $(BUILD)/report.js $(BUILD)/comparison.js tests/eslint.json
	$(call step,LINT) NODE_PATH=/usr/share/nodejs /usr/bin/eslint --no-eslintrc --no-ignore -c tests/eslint.json -f unix $(filter %.js,$^)
	$(stamp)

$(PASSED)/shell: $(SHELL_FILES) | $(SETUP)
	$(call step,LINT) shellcheck -x $^
	$(stamp)

$(PASSED)/python: $(PYTHON_FILES) .flake8 | $(SETUP)
	$(call step,LINT) $(PYTHON) -m flake8 $(PYTHON_FILES)
	$(Q)$(PYTHON) -m mypy --strict --no-error-summary --cache-dir=$(BUILD)/mypy $(TYPED_PYTHON_FILES)
	$(stamp)

TIDY_FLAGS := -Iinclude
$(PASSED)/core/windows/%.tidy $(PASSED)/tests/portable/%.tidy: TIDY_FLAGS := --target=$(MINGW) -Wno-format

# clang lists the headers that the file includes, so that a change in one checks it again.
# Huge pages make clang-tidy a tenth faster.
$(PASSED)/%.tidy: %.c .clang-tidy | $(SETUP)
	@mkdir -p $(@D)
	$(Q)clang $(LANGUAGE) $(TIDY_FLAGS) -MM -MP -MT $@ -MF $@.d $<
	$(call step,TIDY) GLIBC_TUNABLES=glibc.malloc.hugetlb=1 clang-tidy --quiet $< -- $(LANGUAGE) $(TIDY_FLAGS) > $@.log 2>&1 || { cat $@.log; false; }
	$(stamp)

-include $(TIDY_STAMPS:%=%.d)

format:
	clang-format -i $(C_FILES) $(PAGE_SCRIPTS)
