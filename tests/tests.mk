# The tests, the fuzzers and the benchmark. The Makefile includes this.

.PHONY: test test-programs test-sanitizers test-threads test-integration test-s390x
.PHONY: test-static test-windows test-linux-on-z test-debian-13 coverage fuzz fuzz-briefly bench deps-conda

$(BUILD)/tests/%: $(BUILD)/tests/%.o $(SUPPORT_OBJECTS) $(BUILD)/internal.a
	$(LINK) -lcmocka

test-programs: $(TEST_PROGRAMS) $(BUILD)/zpcie $(BUILD)/zpcie-samples $(BUILD)/generate-docs $(BUILD)/tests/bench/wrap

# STOP=1 ends at the first failure. ONLY=TEXT picks the files whose path contains TEXT.
RUN_TESTS = BUILD=$(abspath $(BUILD)) EMULATOR="$(EMULATOR)" $(PYTHON) -B tests/run.py $(if $(STOP),--stop) --only '$(ONLY)'
CLI_TESTS := $(sort $(wildcard tests/cli/test_*.py))

# For the released programs. The two that are left out try many seeds on rules that depend on no system.
RELEASE_TESTS := $(filter-out %/test_verdict.py %/test_history_promise.py,$(CLI_TESTS))

test: test-programs
	$(Q)$(RUN_TESTS) $(TEST_PROGRAMS) $(CLI_TESTS)

# The lines that `make test` never reaches. build/coverage/lines/index.html shows them in place.
coverage: | $(SETUP)
	@sh packaging/install-packages.sh gcovr
	@[ ! -d $(BUILD)/coverage ] || find $(BUILD)/coverage -name '*.gcda' -delete
	$(MAKE) test BUILD=$(BUILD)/coverage CFLAGS="-O1 -g --coverage -fprofile-update=atomic"
	@mkdir -p $(BUILD)/coverage/lines
	gcovr --exclude '(tests|samples|docs|$(BUILD))/' --sort-uncovered --print-summary --txt $(BUILD)/coverage/lines.txt \
		--html-details $(BUILD)/coverage/lines/index.html $(BUILD)/coverage

# This is also the test of the second compiler. Its UBSan checks more than gcc's does.
test-sanitizers: | $(SETUP)
	$(MAKE) test BUILD=$(BUILD)/sanitizers CC=clang CFLAGS="-O1 -g1 -Werror -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"

# ThreadSanitizer cannot cope with the widest address randomisation of recent kernels.
test-threads: | $(SETUP)
	$(MAKE) test ONLY=test_jobs BUILD=$(BUILD)/threads CFLAGS="-O1 -g1 -Werror -fsanitize=thread" EMULATOR="setarch -R"

# Debian has neither program. Only these two are put on the PATH, not conda-forge's Python.
CONDA := $(abspath $(BUILD))/conda

deps-conda:
	@[ -x $(CONDA)/all/bin/frictionless ] || micromamba create --yes --quiet --prefix $(CONDA)/all \
		--channel conda-forge duckdb-cli frictionless jsonlines
	@mkdir -p $(CONDA)/bin && ln -sf ../all/bin/duckdb ../all/bin/frictionless $(CONDA)/bin

# The browser, other tools, Dask and the packages. These need `make deps-ci`.
test-integration: all
	PATH="$(CONDA)/bin:$$PATH" $(RUN_TESTS) tests/integration/test_*.py

# The static zpcie is up to date by now, so it is tested as released. LDFLAGS serves only the test programs.
test-s390x: static-s390x
	$(MAKE) test CLI_TESTS="$(RELEASE_TESTS)" BUILD=$(BUILD)/static-s390x CC=$(S390X)-gcc AR=$(S390X)-ar CPPFLAGS="$(S390X_INCLUDES)" \
		LDFLAGS="-L$(SYSROOT)/usr/lib/s390x-linux-gnu -Wl,-rpath-link,$(SYSROOT_LIBRARIES)" \
		EMULATOR="qemu-s390x -L $(SYSROOT) -E LD_LIBRARY_PATH=$(SYSROOT_LIBRARIES)"

# The command-line tests on the programs for other systems. Their helpers are this machine's.
test-static: test-programs static static-s390x
	@sh packaging/install-packages.sh qemu-user-static
	ZPCIE=$(abspath $(BUILD))/static/zpcie $(RUN_TESTS) $(RELEASE_TESTS)
	$(RUN_TESTS) tests/portable/test_static.py

test-windows: test-programs windows $(BUILD)/windows/zpcie-under-wine
	@sh packaging/install-packages.sh wine wine64
	$(BUILD)/windows/zpcie-under-wine --version
	ZPCIE=$(abspath $(BUILD))/windows/zpcie-under-wine $(RUN_TESTS) $(RELEASE_TESTS)
	$(RUN_TESTS) tests/portable/test_windows.py

$(BUILD)/windows_faults.exe: $(BUILD)/tests/portable/windows_faults.o $(BUILD)/internal.a
	$(LINK)

$(BUILD)/windows/zpcie-under-wine: tests/portable/zpcie-under-wine
	@install -D $< $@

# zpcie-collect on Debian's own kernel, in an emulated machine.
test-linux-on-z: $(BUILD)/zpcie
	@sh packaging/install-packages.sh qemu-system-misc cpio
	sh packaging/make-sysroot.sh s390x $(abspath $(BUILD))/linux-on-z linux-image-s390x busybox-static
	$(RUN_TESTS) tests/linux-on-z/test_*.py

test-debian-13: dist
	@sh packaging/install-packages.sh debootstrap
	sh tests/in-debian.sh trixie $(abspath $(BUILD))/debian-13 $(BUILD)/zpcie-$(VERSION).tar.gz

FUZZ_SECONDS ?= 120
fuzz: FUZZ_LIMIT := -max_total_time=$(FUZZ_SECONDS)
fuzz-briefly: FUZZ_LIMIT := -seed=1 -runs=1000

$(BUILD)/fuzzer: $(BUILD)/tests/fuzz/fuzz.o $(SUPPORT_OBJECTS) $(BUILD)/internal.a
	$(LINK) -lcmocka -fsanitize=fuzzer

fuzz fuzz-briefly: $(BUILD)/zpcie $(BUILD)/tests/bench/wrap
	$(MAKE) $(BUILD)/fuzz/fuzzer BUILD=$(BUILD)/fuzz CC=clang CFLAGS="-O1 -g1 -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all"
	sh tests/fuzz/run.sh $(BUILD) '$(FUZZ_LIMIT)' $(FUZZ_TARGETS)

bench: $(BUILD)/zpcie $(BUILD)/zpcie-samples $(BUILD)/tests/bench/wrap
	PYTHONPATH=tests/support $(PYTHON) -B tests/bench/bench.py $(BUILD) $(BENCH_ONLY)
