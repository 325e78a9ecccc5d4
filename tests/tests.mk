# Tests and checks. The Makefile includes this.

.PHONY: test test-programs test-sanitizers test-threads test-clang test-integration test-s390x
.PHONY: test-static test-windows test-linux-on-z test-debian-13 fuzz bench lint format

$(BUILD)/tests/%: $(BUILD)/tests/%.o $(SUPPORT_OBJECTS) $(BUILD)/internal.a
	$(LINK) -lcmocka

test-programs: $(TEST_PROGRAMS) $(BUILD)/zpcie $(BUILD)/zpcie-samples $(BUILD)/generate-docs $(BUILD)/tests/bench/wrap

UNITTEST = BUILD=$(abspath $(BUILD)) EMULATOR="$(EMULATOR)" PYTHONPATH=tests/support $(PYTHON) -B -m unittest discover

test: test-programs
	@for program in $(TEST_PROGRAMS); do $(EMULATOR) $$program || exit 1; done
	$(UNITTEST) tests/cli

test-sanitizers: | $(SETUP)
	$(MAKE) test BUILD=$(BUILD)/sanitizers CFLAGS="-O1 -g -Werror -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"

# ThreadSanitizer cannot cope with the widest address randomisation of recent kernels.
test-threads: | $(SETUP)
	$(MAKE) test-programs BUILD=$(BUILD)/threads CFLAGS="-O1 -g -Werror -fsanitize=thread"
	BUILD=$(abspath $(BUILD))/threads EMULATOR="setarch -R" PYTHONPATH=tests/support $(PYTHON) -B -m unittest discover tests/cli -p test_jobs.py

test-clang: | $(SETUP)
	$(MAKE) all test BUILD=$(BUILD)/clang CC=clang CFLAGS="-O2 -Werror"

# The browser, other tools, Dask and the packages. These need `make deps-ci`.
test-integration: all
	$(UNITTEST) tests/integration

test-s390x: s390x-sysroot
	$(MAKE) test BUILD=$(BUILD)/s390x CC=$(S390X)-gcc AR=$(S390X)-ar CFLAGS="-O2 -Werror" CPPFLAGS="$(S390X_INCLUDES)" \
		LDFLAGS="-L$(SYSROOT)/usr/lib/s390x-linux-gnu -Wl,-rpath-link,$(SYSROOT_LIBRARIES)" \
		EMULATOR="qemu-s390x -L $(SYSROOT) -E LD_LIBRARY_PATH=$(SYSROOT_LIBRARIES)"

# The command-line tests on the programs for other systems. Their helpers are this machine's.
test-static: test-programs static static-s390x
	@sh packaging/install-packages.sh qemu-user-static
	ZPCIE=$(abspath $(BUILD))/static/zpcie $(UNITTEST) tests/cli
	$(UNITTEST) tests/portable -p test_static.py

test-windows: test-programs windows $(BUILD)/windows/zpcie-under-wine
	@sh packaging/install-packages.sh wine wine64
	$(BUILD)/windows/zpcie-under-wine --version
	ZPCIE=$(abspath $(BUILD))/windows/zpcie-under-wine $(UNITTEST) tests/cli
	$(UNITTEST) tests/portable -p test_windows.py

$(BUILD)/windows_faults.exe: $(BUILD)/tests/portable/windows_faults.o $(BUILD)/internal.a
	$(LINK)

$(BUILD)/windows/zpcie-under-wine: tests/portable/zpcie-under-wine
	@install -D $< $@

# zpcie-collect on Debian's own kernel, in an emulated machine.
test-linux-on-z: $(BUILD)/zpcie
	@sh packaging/install-packages.sh qemu-system-misc cpio
	sh packaging/make-sysroot.sh s390x $(abspath $(BUILD))/linux-on-z linux-image-s390x busybox-static
	$(UNITTEST) tests/linux-on-z

test-debian-13: dist
	@sh packaging/install-packages.sh debootstrap
	sh tests/in-debian.sh trixie $(abspath $(BUILD))/debian-13 $(BUILD)/zpcie-$(VERSION).tar.gz

FUZZ_SECONDS ?= 120

$(BUILD)/fuzzer: $(BUILD)/tests/fuzz/fuzz.o $(SUPPORT_OBJECTS) $(BUILD)/internal.a
	$(LINK) -lcmocka -fsanitize=fuzzer

fuzz: $(BUILD)/zpcie $(BUILD)/tests/bench/wrap
	$(MAKE) $(BUILD)/fuzz/fuzzer BUILD=$(BUILD)/fuzz CC=clang CFLAGS="-O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all"
	sh tests/fuzz/run.sh $(BUILD) $(FUZZ_SECONDS) $(FUZZ_TARGETS)

bench: $(BUILD)/zpcie $(BUILD)/zpcie-samples $(BUILD)/tests/bench/wrap
	PYTHONPATH=tests/support $(PYTHON) -B tests/bench/bench.py $(BUILD) $(BENCH_ONLY)

WINDOWS_FILES := core/windows/% tests/portable/%
tidy = echo $(filter %.c,$(1)) | xargs -n 1 -P "$$(nproc)" sh -c 'clang-tidy --quiet "$$@" -- $(LANGUAGE) $(2)' clang-tidy

lint: $(BUILD)/report.js $(BUILD)/comparison.js
	clang-format --dry-run --Werror $(C_FILES) $(PAGE_SCRIPTS)
	sh tests/check-includes.sh
	NODE_PATH=/usr/share/nodejs /usr/bin/eslint --no-eslintrc --no-ignore -c tests/eslint.json -f unix $^
	shellcheck -x $(SHELL_FILES)
	$(PYTHON) -m flake8 $(PYTHON_FILES)
	$(PYTHON) -m mypy --strict --cache-dir=$(BUILD)/mypy packaging/zpcie_dask.py tests/bench/bench.py tests/support/browser.py
	$(call tidy,$(filter-out $(WINDOWS_FILES),$(C_FILES)),-Iinclude)
	$(call tidy,$(filter $(WINDOWS_FILES),$(C_FILES)),--target=$(MINGW) -Wno-format)

format:
	clang-format -i $(C_FILES) $(PAGE_SCRIPTS)
