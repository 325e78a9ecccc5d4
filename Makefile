# make deps demo    install what is missing, build, and show zpcie on a synthetic site
# make deps test    the same, and run the tests
# CONTRIBUTING.md lists the other targets. V=1 shows each command in full.

VERSION := $(shell sed -n 's/^.define ZPCIE_VERSION "\(.*\)"/\1/p' include/zpcie.h)
SONAME := libzpcie.so.1

BUILD ?= build
PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
CFLAGS ?= -O2 -g
OBJCOPY ?= objcopy
PKG_CONFIG ?= pkg-config
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
DYGRAPHS ?= /usr/share/javascript/dygraphs/dygraph.min.js
DYGRAPHS_LICENCE ?= /usr/share/doc/libjs-dygraphs/copyright
ZONES ?= /usr/share/zoneinfo
# The folder of core/ that has this system's side of core/system.h.
SYSTEM ?= posix
# What starts a program that was built for another machine.
EMULATOR ?=

# `$(call step,VERB) COMMAND` shows a short line in place of the command, unless V=1 or -s is given.
ifneq ($(V),1)
Q := @
step = @$(if $(findstring s,$(firstword -$(MAKEFLAGS))),,printf '  %-5s %s\n' $(1) $@;)
endif

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wpedantic -Wstrict-prototypes -Wmissing-prototypes
LANGUAGE := -std=c11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -I.
# Fused multiply-add would make the last digit depend on the processor.
CODE := -pthread -fPIC -fvisibility=hidden -ffp-contract=off
LIBRARIES := -lsqlite3 -lcsv -ljson-c -larchive -ldeflate -lz -lbz2 -llzma -lzstd -lm -pthread
COMMAND_LIBRARIES := -lxlsxwriter -lexpat -lnettle
LINK = $(call step,LINK) $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o %.a,$^) $(COMMAND_LIBRARIES) $(LIBRARIES)

LIBRARY_PACKAGES := libxlsxwriter-dev libexpat1-dev nettle-dev libsqlite3-dev libcsv-dev libjson-c-dev libarchive-dev libdeflate-dev zlib1g-dev libbz2-dev liblzma-dev libzstd-dev
PACKAGES := gcc libc6-dev $(LIBRARY_PACKAGES) tzdata libcmocka-dev python3
CI_PACKAGES := clang libclang-rt-dev clang-format clang-tidy eslint flake8 mypy shellcheck chromium firefox-esr mingw-w64-x86-64-dev git dpkg-dev \
	pkgconf poppler-utils zstd sqlite3 postgresql jq locales python3-zstandard python3-jsonschema python3-openpyxl python3-pandas python3-distributed
WINDOWS_PACKAGES := gcc-mingw-w64-x86-64-posix cmake
CROSS_PACKAGES := gcc-s390x-linux-gnu libc6-dev-s390x-cross qemu-user
# The targets that need these install them too, but cannot do so side by side.
OCCASIONAL_PACKAGES := debootstrap qemu-user-static qemu-system-misc cpio wine wine64 xz-utils tcl zip

objects = $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard $(1))))
# These need libraries that users of libzpcie should not have to link with.
COMMAND_ONLY_OBJECTS := $(call objects,mapping/proof/*.c mapping/archiving/*.c)
LIBRARY_OBJECTS := $(filter-out $(COMMAND_ONLY_OBJECTS),$(call objects,core/*.c core/$(SYSTEM)/*.c history/*.c readers/*.c readers/*/*.c mapping/*.c mapping/*/*.c))
COMMAND_OBJECTS := $(call objects,reports/*/*.c reports/*/*/*.c writers/*.c cli/*.c) $(COMMAND_ONLY_OBJECTS) $(BUILD)/assets.o $(BUILD)/zones.o
SAMPLE_OBJECTS := $(call objects,samples/*.c)
SUPPORT_OBJECTS := $(call objects,tests/support/*.c)
TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard tests/*/test_*.c tests/*/*/test_*.c)))
SOURCES := $(sort $(wildcard */*.[ch] */*/*.[ch] */*/*/*.[ch]))
C_FILES := $(filter-out build/% $(BUILD)/%,$(SOURCES))
PAGE := reports/document/page
PAGE_SCRIPTS := $(wildcard $(PAGE)/*.js)
# Each page has one script, which is joined from these in this order.
comparison_SCRIPTS := common tables time-chart platforms page
report_SCRIPTS := common tables time-chart platforms port-table forecast-charts port-panels report page

.PHONY: all deps deps-ci deps-s390x deps-windows deps-all demo samples docs clean FORCE
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/zpcie $(BUILD)/zpcie-samples $(BUILD)/libzpcie.a $(BUILD)/$(SONAME)

# ---- Packages. Under -j, all that is built waits for those that were asked for. ----

SETUP := $(filter deps deps-ci deps-s390x deps-windows,$(MAKECMDGOALS))

deps:
	@sh packaging/install-packages.sh $(PACKAGES)
	@[ -e '$(ZONES)/US/Eastern' ] || sh packaging/install-packages.sh tzdata-legacy
	@[ -f '$(DYGRAPHS)' ] || sh packaging/install-packages.sh libjs-dygraphs || \
		echo 'This release has no libjs-dygraphs. Set DYGRAPHS to a dygraph.min.js for charts.'

deps-ci: deps
	@sh packaging/install-packages.sh $(CI_PACKAGES)

deps-s390x: deps | $(filter deps-ci,$(SETUP))
	@sh packaging/install-packages.sh $(CROSS_PACKAGES)

deps-windows: deps | $(filter deps-ci deps-s390x,$(SETUP))
	@sh packaging/install-packages.sh $(WINDOWS_PACKAGES)

deps-all: deps-ci
	@sh packaging/install-packages.sh $(CROSS_PACKAGES) $(WINDOWS_PACKAGES) $(OCCASIONAL_PACKAGES)

# ---- The program and the library ----

$(BUILD)/%.o: %.c | $(SETUP)
	@mkdir -p $(@D)
	$(call step,CC) $(CC) $(LANGUAGE) $(CODE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/%.js: $(PAGE_SCRIPTS) | $(SETUP)
	@mkdir -p $(@D)
	@cat $($*_SCRIPTS:%=$(PAGE)/%.js) > $@

# Made every time but replaced only when it differs, since dygraphs can come, go or move.
# Two runs of make may do that at once, so each has a file of its own.
$(BUILD)/assets.c: $(BUILD)/report.js $(BUILD)/comparison.js FORCE
	@sh packaging/embed.sh asset_frame=$(PAGE)/frame.html \
		asset_report_page=$(PAGE)/report.html asset_report_script=$(BUILD)/report.js \
		asset_comparison_page=$(PAGE)/comparison.html asset_comparison_script=$(BUILD)/comparison.js \
		asset_platforms=$(PAGE)/platforms.html asset_style=$(PAGE)/page.css \
		'asset_dygraphs=$(DYGRAPHS)' 'asset_dygraphs_licence=$(DYGRAPHS_LICENCE)' > $@.$$$$ && \
		if cmp -s $@.$$$$ $@; then rm $@.$$$$; else mv $@.$$$$ $@; fi

# Links are stored as files, which compression makes up for. US/ has some of the old names, which
# newer releases keep in a package of their own.
$(BUILD)/zones.c: $(wildcard $(ZONES)/tzdata.zi $(ZONES)/US) | $(SETUP)
	@mkdir -p $(@D)
	@[ ! -d $(ZONES) ] || tar -C $(ZONES) --create --dereference --hard-dereference --sort=name --mtime=@0 \
		--exclude=./posix --exclude=./right --exclude=./localtime --exclude='./*.*' . | gzip -9n > $(BUILD)/zones.tar.gz
	@sh packaging/embed.sh asset_zones=$(BUILD)/zones.tar.gz > $@

$(BUILD)/assets.o $(BUILD)/zones.o: %.o: %.c
	$(call step,CC) $(CC) $(LANGUAGE) $(CODE) $(CPPFLAGS) $(CFLAGS) -c -o $@ $<

# Everything but the two main functions, for the programs and the tests to link with.
$(BUILD)/internal.a: $(LIBRARY_OBJECTS) $(filter-out %/main.o,$(COMMAND_OBJECTS) $(SAMPLE_OBJECTS))
	@rm -f $@
	$(call step,AR) $(AR) qcs $@ $^

$(BUILD)/zpcie: $(BUILD)/cli/main.o $(BUILD)/internal.a
	$(LINK)

$(BUILD)/zpcie-samples: $(BUILD)/samples/main.o $(BUILD)/internal.a
	$(LINK)

$(BUILD)/$(SONAME): private COMMAND_LIBRARIES :=
$(BUILD)/$(SONAME): $(LIBRARY_OBJECTS)
	$(LINK) -shared -Wl,-soname,$(SONAME) -Wl,--no-undefined

# One object, in which every symbol but the public ones is made local.
$(BUILD)/libzpcie.a: $(LIBRARY_OBJECTS)
	$(Q)$(CC) -r -nostdlib $(if $(findstring -flto,$(CFLAGS)),-flinker-output=nolto-rel) -o $(BUILD)/libzpcie.o $^
	$(Q)$(OBJCOPY) --localize-hidden $(BUILD)/libzpcie.o
	@rm -f $@
	$(call step,AR) $(AR) rcs $@ $(BUILD)/libzpcie.o

-include $(patsubst %.c,$(BUILD)/%.d,$(filter %.c,$(C_FILES)))

clean:
	rm -rf $(BUILD)

# ---- The demonstration, and files that are generated but kept in the repository ----

DEMO := $(BUILD)/demo
DEMO_DATA := $(DEMO)/pcie.db --quiet --tz Europe/Berlin
DEMO_REPLACEMENT := replace 3931-45A01 and 3906-B7C02 with z17

demo: $(BUILD)/zpcie $(BUILD)/zpcie-samples
	@rm -rf $(DEMO) && mkdir -p $(DEMO)/synthetic
	@$(BUILD)/zpcie-samples --days 84 --history 1 --sample-seconds 300 $(DEMO)/synthetic
	@printf '\n== Keep: add the raw files to a history\n'
	$(BUILD)/zpcie archive $(DEMO_DATA) $(DEMO)/synthetic --adapters samples/adapters.csv --as-of 2026-04-27
	@$(BUILD)/zpcie convert $(DEMO_DATA) --to 2026-02-03 -o $(DEMO)/first-day.csv
	@$(BUILD)/zpcie convert $(DEMO_DATA) --all --every 1h -o $(DEMO)/archive
	@$(BUILD)/zpcie compare $(DEMO_DATA) -o $(DEMO)/compare.html
	@$(BUILD)/zpcie report $(DEMO_DATA) -o $(DEMO)/report.html
	@printf '\n== Convert: the first row, as JSON\n'
	@$(BUILD)/zpcie convert $(DEMO_DATA) --to 2026-02-03 --type roce -f jsonl | sed -n 1p
	@printf '\n== Compare: z/OS beside z/VM\n'
	$(BUILD)/zpcie compare $(DEMO_DATA) --type roce
	@printf '\n== The same, card by card\n'
	$(BUILD)/zpcie compare $(DEMO_DATA) --type roce --by pchid --metrics bytes_in,bytes_out
	@printf '\n== Plan: how full is each port?\n'
	$(BUILD)/zpcie capacity $(DEMO_DATA)
	@printf '\n== What do we buy, and when?\n'
	$(BUILD)/zpcie plan $(DEMO_DATA)
	@$(BUILD)/zpcie plan $(DEMO_DATA) --columns what_if -f csv | sed '1d; s/"//g; /^$$/d' > $(DEMO)/advice.txt
	@$(BUILD)/zpcie report $(DEMO_DATA) --scenario $(DEMO)/advice.txt -o $(DEMO)/what-if.html
	@printf '\n== What if we follow that advice?\n'
	$(BUILD)/zpcie plan $(DEMO_DATA) --scenario $(DEMO)/advice.txt
	@printf '\n== What do we order for a z17 that replaces the two older machines?\n'
	$(BUILD)/zpcie plan $(DEMO_DATA) --order --what-if '$(DEMO_REPLACEMENT)'
	@$(BUILD)/zpcie report $(DEMO_DATA) --what-if '$(DEMO_REPLACEMENT)' --horizon 1y -o $(DEMO)/next-machine.html
	@printf '\nAll this data is synthetic. These files are in %s:\n' $(DEMO)
	@printf '  %-18s %s\n' synthetic/ 'the SMF dump and MONWRITE files that were read' \
		pcie.db 'the history that keeps them, from which all else was made' \
		archive/ 'all of it as a Data Package, in JSON Lines' first-day.csv 'the rows of the first day' \
		compare.html 'z/OS beside z/VM, with charts' report.html 'what to buy, and why' \
		advice.txt 'that advice as a scenario' what-if.html 'the report if the advice is followed' \
		next-machine.html 'the report for the z17, with its order by quarter'

samples: $(BUILD)/zpcie-samples
	@mkdir -p $(BUILD)/small
	$(BUILD)/zpcie-samples --hours 1 --sample-seconds 300 $(BUILD)/small
	cp $(BUILD)/small/synthetic.smf samples/synthetic.smf
	cp $(BUILD)/small/synthetic-ZVM01.mon samples/synthetic.mon

$(BUILD)/generate-docs: $(BUILD)/docs/generate.o $(BUILD)/internal.a
	$(LINK)

docs: $(BUILD)/generate-docs
	$(BUILD)/generate-docs columns > docs/columns.md
	$(BUILD)/generate-docs manual > docs/zpcie.1
	$(BUILD)/generate-docs completion > packaging/zpcie.bash
	$(BUILD)/generate-docs schema > docs/zpcie.schema.json

include packaging/packaging.mk tests/tests.mk tests/lint.mk
