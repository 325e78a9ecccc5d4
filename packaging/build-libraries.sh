#!/bin/sh
# Builds static libraries from unpacked Debian sources: build-libraries.sh SOURCES PREFIX PACKAGE...
# HOST is the prefix of a cross compiler, or empty for this machine. Only libxlsxwriter and sqlite3 are built for
# Linux, where Debian has the others ready; their settings here are those for Windows.
set -eu
sources=$1 prefix=$2
shift 2
tools=${HOST:+$HOST-}
flags="-O2 -w -D_FILE_OFFSET_BITS=64 -D__USE_MINGW_ANSI_STDIO=1 -I$prefix/include ${CPPFLAGS:-}"
jobs=$(nproc)
unset MAKEFLAGS MAKELEVEL CC CFLAGS CPPFLAGS LDFLAGS AR

# compile NAME FILE...: a library that needs no configuring
compile() {
    name=$1
    shift
    # shellcheck disable=SC2086
    printf '%s\n' "$@" | xargs -n 4 -P "$jobs" "${tools}gcc" $flags -c
    "${tools}ar" rcs "$prefix/lib/lib$name.a" ./*.o
}

configure() {
    "$source/configure" --build="$(gcc -dumpmachine)" ${HOST:+--host="$HOST"} --prefix="$prefix" \
        --libdir="$prefix/lib" --disable-shared CFLAGS="$flags" LDFLAGS="-L$prefix/lib" "$@"
}

# Debian's patches make the generated makefiles look stale, but do not change what is built.
make_as_configured() {
    make -j "$jobs" ACLOCAL=: AUTOCONF=: AUTOHEADER=: AUTOMAKE=: "$@"
}

build() {
    case $1 in
    zlib)
        compile z "$source"/*.c
        cp "$source/zlib.h" "$source/zconf.h" "$prefix/include"
        ;;
    libdeflate)
        flags="$flags -I$source" compile deflate "$source"/lib/*.c "$source"/lib/x86/*.c
        cp "$source/libdeflate.h" "$prefix/include"
        ;;
    bzip2)
        flags="$flags -DBZ_EXPORT" compile bz2 "$source"/blocksort.c "$source"/bzlib.c \
            "$source"/*compress.c "$source"/*table.c "$source"/huffman.c
        cp "$source/bzlib.h" "$prefix/include"
        ;;
    libzstd)
        flags="$flags -DZSTD_DISABLE_ASM" compile zstd "$source"/lib/common/*.c "$source"/lib/*compress/*.c
        cp "$source/lib/zstd.h" "$source/lib/zstd_errors.h" "$prefix/include"
        ;;
    libcsv)
        compile csv "$source/libcsv.c"
        cp "$source/csv.h" "$prefix/include"
        ;;
    libxlsxwriter)
        flags="$flags -I$source/include -DUSE_NO_MD5 -DNOCRYPT" compile xlsxwriter "$source"/src/*.c \
            "$source"/third_party/minizip/zip.c "$source"/third_party/minizip/ioapi.c \
            "$source"/third_party/tmpfileplus/*.c
        cp -r "$source"/include/* "$prefix/include"
        ;;
    sqlite3)
        flags="$flags -DSQLITE_OMIT_LOAD_EXTENSION -DSQLITE_DEFAULT_MEMSTATUS=0" compile sqlite3 "$source/joined/sqlite3.c"
        cp "$source/joined/sqlite3.h" "$prefix/include"
        ;;
    xz-utils)
        configure --disable-nls --disable-threads
        make_as_configured -C src/liblzma install
        ;;
    nettle)
        configure --disable-public-key --disable-assembler --disable-documentation --disable-openssl
        make_as_configured libnettle.a
        make_as_configured install-headers install-static
        ;;
    expat)
        printf '#define %s\n' 'BYTEORDER 1234' 'XML_CONTEXT_BYTES 1024' 'XML_DTD 1' 'XML_GE 1' > expat_config.h
        flags="$flags -I. -DXML_STATIC" compile expat "$source"/expat/lib/xmlparse.c \
            "$source"/expat/lib/xmlrole.c "$source"/expat/lib/xmltok.c
        cp "$source"/expat/lib/expat.h "$source"/expat/lib/expat_external.h "$prefix/include"
        ;;
    json-c)
        cmake "$source" -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER="${tools}gcc" \
            -DCMAKE_C_FLAGS="$flags" -DCMAKE_INSTALL_PREFIX="$prefix" -DCMAKE_INSTALL_LIBDIR=lib \
            -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF -DDISABLE_WERROR=ON
        make -j "$jobs" install
        ;;
    libarchive)
        set -- --disable-acl --disable-xattr --disable-bsdtar --disable-bsdcat --disable-bsdcpio
        for library in cng expat iconv libb2 lz4 nettle openssl xml2; do
            set -- "$@" "--without-$library"
        done
        flags="$flags -DLZMA_API_STATIC -DBZ_EXPORT" configure --disable-posix-regex-lib "$@"
        make_as_configured install-libLTLIBRARIES install-includeHEADERS
        ;;
    esac
}

mkdir -p "$prefix/include" "$prefix/lib"
for package; do
    [ ! -e "$prefix/$package.built" ] || continue
    source=$sources/$package work=$prefix/work
    rm -rf "$work"
    mkdir "$work"
    echo "  BUILD $package${HOST:+ for $HOST}"
    # A function that is a condition goes on after an error, so it runs as a job.
    (cd "$work" && build "$package") > "$prefix/$package.log" 2>&1 &
    if ! wait $!; then
        tail -n 30 "$prefix/$package.log" >&2
        exit 1
    fi
    rm -rf "$work"
    touch "$prefix/$package.built"
done
