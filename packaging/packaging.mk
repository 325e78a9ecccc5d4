# Installing, packaging, and the programs for other systems. The Makefile includes this.

.PHONY: install uninstall dist deb static static-s390x s390x-sysroot sources windows release

# Each is MODE:SOURCE:DESTINATION.
INSTALLED := \
	755:$(BUILD)/zpcie:$(BINDIR)/zpcie \
	644:$(BUILD)/libzpcie.a:$(LIBDIR)/libzpcie.a \
	644:$(BUILD)/$(SONAME):$(LIBDIR)/libzpcie.so.$(VERSION) \
	644:$(BUILD)/zpcie.pc:$(LIBDIR)/pkgconfig/zpcie.pc \
	644:include/zpcie.h:$(INCLUDEDIR)/zpcie.h \
	644:docs/zpcie.1:$(DATADIR)/man/man1/zpcie.1 \
	644:packaging/zpcie.bash:$(DATADIR)/bash-completion/completions/zpcie \
	644:docs/zpcie.schema.json:$(DATADIR)/zpcie/zpcie.schema.json \
	755:packaging/zpcie-collect:$(DATADIR)/zpcie/zpcie-collect \
	644:packaging/zpcie-collect.service:$(DATADIR)/zpcie/zpcie-collect.service \
	755:packaging/zpcie_dask.py:$(DATADIR)/zpcie/zpcie_dask.py
part = $(word $(1),$(subst :, ,$(2)))
define newline


endef

# libarchive lists libraries for parts that zpcie does not use, and its package does not bring them.
ARCHIVE_LIBRARIES = $(filter-out -lacl -llz4 -lxml2,$(shell $(PKG_CONFIG) --static --libs libarchive 2>/dev/null))
STATIC_LIBRARIES = $(subst -larchive,$(or $(ARCHIVE_LIBRARIES),-larchive -lnettle),$(LIBRARIES))

$(BUILD)/zpcie.pc: packaging/zpcie.pc.in FORCE
	@mkdir -p $(@D)
	@rm -f $@
	@sed -e 's|@PREFIX@|$(PREFIX)|; s|@LIBDIR@|$(LIBDIR)|; s|@INCLUDEDIR@|$(INCLUDEDIR)|' \
		-e 's|@VERSION@|$(VERSION)|; s|@LIBRARIES@|$(STATIC_LIBRARIES)|' $< > $@

install: $(foreach file,$(INSTALLED),$(call part,2,$(file)))
	$(foreach file,$(INSTALLED),install -D -m $(call part,1,$(file)) $(call part,2,$(file)) \
		"$(DESTDIR)$(call part,3,$(file))"$(newline))
	ln -sf libzpcie.so.$(VERSION) "$(DESTDIR)$(LIBDIR)/$(SONAME)"
	ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libzpcie.so"

uninstall:
	rm -f $(foreach file,$(INSTALLED),"$(DESTDIR)$(call part,3,$(file))")
	rm -f "$(DESTDIR)$(LIBDIR)/$(SONAME)" "$(DESTDIR)$(LIBDIR)/libzpcie.so"
	-rmdir "$(DESTDIR)$(DATADIR)/zpcie"

dist:
	@mkdir -p $(BUILD)
	tar --create --gzip --file $(BUILD)/zpcie-$(VERSION).tar.gz --sort=name --owner=0 --group=0 \
		--exclude=__pycache__ --transform 's|^|zpcie-$(VERSION)/|' Makefile LICENSE README.md \
		CHANGES.md CONTRIBUTING.md .ci .clang-format .clang-tidy .flake8 cli core docs history include mapping \
		packaging readers reports samples tests writers

deb: all
	@sh packaging/install-packages.sh dpkg-dev
	+MAKE="$(MAKE)" sh packaging/build-deb.sh $(VERSION) $(BUILD)

# ---- Programs of one file ----

SOURCE_PACKAGES := zlib libdeflate bzip2 xz-utils libzstd libarchive json-c libcsv libxlsxwriter expat nettle sqlite3
PACKAGE_SOURCES := $(abspath $(BUILD))/sources

sources: | $(SETUP)
	@sh packaging/install-packages.sh dpkg-dev xz-utils tcl
	@sh packaging/fetch-sources.sh $(PACKAGE_SOURCES) $(SOURCE_PACKAGES)
	@sh packaging/join-sqlite.sh $(PACKAGE_SOURCES)/sqlite3

# Builds the libraries that Debian has no static copy of, and then the program, in $(BUILD)/TARGET.
# Each target sets those of these variables that it needs.
static static-s390x windows: private OWN_LIBRARIES := libxlsxwriter sqlite3
static static-s390x windows: private PROGRAMS := zpcie
static static-s390x windows: sources
	@HOST=$(TOOLS_FOR) CPPFLAGS="$(MORE_CPPFLAGS)" sh packaging/build-libraries.sh $(PACKAGE_SOURCES) \
		$(abspath $(BUILD))/$@/libraries $(OWN_LIBRARIES)
	+$(Q)$(MAKE) $(PROGRAMS:%=$(BUILD)/$@/%) BUILD=$(BUILD)/$@ $(MORE_SETTINGS) \
		$(if $(TOOLS_FOR),CC=$(TOOLS_FOR)-gcc AR=$(TOOLS_FOR)-ar) \
		CPPFLAGS="-isystem $(BUILD)/$@/libraries/include $(MORE_CPPFLAGS)" \
		LDFLAGS="-static -s -L$(BUILD)/$@/libraries/lib $(MORE_LDFLAGS)" \
		LIBRARIES="$(LIBRARIES) -lnettle $(MORE_LIBRARIES)"

SYSROOT := $(abspath $(BUILD))/s390x-sysroot
SYSROOT_LIBRARIES := $(SYSROOT)/usr/lib/s390x-linux-gnu:$(SYSROOT)/lib/s390x-linux-gnu
S390X := s390x-linux-gnu
S390X_INCLUDES := -idirafter $(SYSROOT)/usr/include -idirafter $(SYSROOT)/usr/include/$(S390X)

s390x-sysroot: | $(SETUP)
	@sh packaging/install-packages.sh $(CROSS_PACKAGES)
	@sh packaging/make-sysroot.sh s390x $(SYSROOT) $(LIBRARY_PACKAGES) libcmocka-dev

static-s390x: s390x-sysroot
static-s390x: private TOOLS_FOR := $(S390X)
static-s390x: private MORE_CPPFLAGS := $(S390X_INCLUDES)
static-s390x: private MORE_LDFLAGS := -L$(SYSROOT)/usr/lib/$(S390X)

MINGW := x86_64-w64-mingw32

windows: private TOOLS_FOR := $(MINGW)
windows: private OWN_LIBRARIES := $(SOURCE_PACKAGES)
windows: private PROGRAMS := zpcie.exe windows_faults.exe
windows: private MORE_CPPFLAGS := -D_WIN32_WINNT=0x0A00 -DLIBARCHIVE_STATIC -DLZMA_API_STATIC -DXML_STATIC -DBZ_EXPORT
windows: private MORE_LDFLAGS := -Xlinker --stack=8388608 -Xlinker --no-insert-timestamp
windows: private MORE_LIBRARIES := -lbcrypt -lole32
# gcc would check formats against Microsoft's printf, which is not the one in use, and MinGW's isnan
# converts to float in a branch that it does not take.
windows: private MORE_SETTINGS := SYSTEM=windows WARNINGS="$(WARNINGS) -Wno-format -Wno-float-conversion"

$(BUILD)/manifest.o: packaging/zpcie.manifest
	$(call step,RC) echo '1 24 "$<"' | $(MINGW)-windres -O coff -o $@

$(BUILD)/zpcie.exe: $(BUILD)/cli/main.o $(BUILD)/manifest.o $(BUILD)/internal.a
	$(LINK)

release: dist deb static static-s390x windows
	@sh packaging/install-packages.sh zip
	@sh packaging/collect-release.sh $(VERSION) $(BUILD) $(SOURCE_PACKAGES)
