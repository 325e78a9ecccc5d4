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
		CHANGES.md CONTRIBUTING.md .ci .clang-format .clang-tidy .flake8 cli core docs include mapping \
		packaging readers reports samples tests writers

deb: all
	@sh packaging/install-packages.sh dpkg-dev
	+MAKE="$(MAKE)" sh packaging/build-deb.sh $(VERSION) $(BUILD)

# ---- Programs of one file ----

SOURCE_PACKAGES := zlib libdeflate bzip2 xz-utils libzstd libarchive json-c libcsv libxlsxwriter expat nettle
PACKAGE_SOURCES := $(abspath $(BUILD))/sources

sources: | $(SETUP)
	@sh packaging/install-packages.sh dpkg-dev xz-utils
	@sh packaging/fetch-sources.sh $(PACKAGE_SOURCES) $(SOURCE_PACKAGES)

# $(call one_file,FOLDER,PROGRAM,PACKAGES TO BUILD,HOST,MORE CPPFLAGS,MORE LDFLAGS,MORE VARIABLES)
define one_file
	@HOST=$(4) CPPFLAGS="$(5)" sh packaging/build-libraries.sh $(PACKAGE_SOURCES) $(abspath $(1))/libraries $(3)
	+$(Q)$(MAKE) $(1)/$(2) BUILD=$(1) CPPFLAGS="-isystem $(1)/libraries/include $(5)" \
		LDFLAGS="-static -s -L$(1)/libraries/lib $(6)" $(7)
endef

# Debian has every other library as a static one.
static: sources
	$(call one_file,$(BUILD)/static,zpcie,libxlsxwriter,,,,LIBRARIES="$(LIBRARIES) -lnettle")

SYSROOT := $(abspath $(BUILD))/s390x-sysroot
SYSROOT_LIBRARIES := $(SYSROOT)/usr/lib/s390x-linux-gnu:$(SYSROOT)/lib/s390x-linux-gnu
S390X_TOOLS := CC=s390x-linux-gnu-gcc AR=s390x-linux-gnu-ar
S390X_INCLUDES := -idirafter $(SYSROOT)/usr/include -idirafter $(SYSROOT)/usr/include/s390x-linux-gnu

s390x-sysroot: | $(SETUP)
	@sh packaging/install-packages.sh $(CROSS_PACKAGES)
	@sh packaging/make-sysroot.sh s390x $(SYSROOT) $(LIBRARY_PACKAGES) libcmocka-dev

static-s390x: sources s390x-sysroot
	$(call one_file,$(BUILD)/static-s390x,zpcie,libxlsxwriter,s390x-linux-gnu,$(S390X_INCLUDES),-L$(SYSROOT)/usr/lib/s390x-linux-gnu,$(S390X_TOOLS) LIBRARIES="$(LIBRARIES) -lnettle")

MINGW := x86_64-w64-mingw32
WINDOWS_DEFINES := -D_WIN32_WINNT=0x0A00 -DLIBARCHIVE_STATIC -DLZMA_API_STATIC -DXML_STATIC -DBZ_EXPORT

# gcc would check formats against Microsoft's printf, which is not the one in use, and MinGW's isnan
# converts to float in a branch that it does not take.
windows: sources
	$(call one_file,$(BUILD)/windows,zpcie.exe,$(SOURCE_PACKAGES),$(MINGW),$(WINDOWS_DEFINES),-Xlinker --stack=8388608 -Xlinker --no-insert-timestamp,SYSTEM=windows CC=$(MINGW)-gcc AR=$(MINGW)-ar WARNINGS="$(WARNINGS) -Wno-format -Wno-float-conversion" LIBRARIES="$(LIBRARIES) -lbcrypt")

$(BUILD)/manifest.o: packaging/zpcie.manifest
	$(call step,RC) echo '1 24 "$<"' | $(MINGW)-windres -O coff -o $@

$(BUILD)/zpcie.exe: $(BUILD)/cli/main.o $(BUILD)/manifest.o $(BUILD)/internal.a
	$(LINK)

release: dist deb static static-s390x windows
	@sh packaging/install-packages.sh zip
	@sh packaging/collect-release.sh $(VERSION) $(BUILD) $(SOURCE_PACKAGES)
