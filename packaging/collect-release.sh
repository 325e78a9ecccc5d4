#!/bin/sh
# Collects what `make release` has built into BUILD/release: collect-release.sh VERSION BUILD PACKAGE...
# The packages are the sources of the libraries that the programs of one file contain.
set -eu
version=$1 build=$(cd "$2" && pwd)
shift 2
release=$build/release work=$build/release.work
rm -rf "$release" "$work"
mkdir -p "$release" "$work/common/licences"

cp LICENSE README.md CHANGES.md "$work/common"
mkdir "$work/common/docs"
cp docs/*.md docs/*.png "$work/common/docs"
cp /usr/share/common-licenses/LGPL-2.1 /usr/share/common-licenses/LGPL-3 \
    /usr/share/common-licenses/GPL-3 "$work/common/licences"
for package; do
    cp "$build/sources/$package/debian/copyright" "$work/common/licences/$package"
done
for package in libjs-dygraphs tzdata libc6 mingw-w64-common; do
    cp "/usr/share/doc/$package/copyright" "$work/common/licences/$package"
done

# pack NAME FILE...: a folder with those files and the common ones
pack() {
    name=zpcie-$version-$1
    shift
    cp -r "$work/common" "$work/$name"
    cp "$@" "$work/$name"
}

for pair in "static:$(uname -m)" static-s390x:s390x; do
    pack "linux-${pair#*:}" "$build/${pair%:*}/zpcie" docs/zpcie.1 packaging/zpcie-collect*
    tar -C "$work" --owner=0 --group=0 --sort=name -czf "$release/$name.tar.gz" "$name"
done
pack windows "$build/windows/zpcie.exe"
for package; do
    head -n 1 "$build/sources/$package/debian/changelog" | cut -d ')' -f 1 | tr -d '('
done > "$work/$name/licences/VERSIONS"
(cd "$work" && zip -qr "$release/$name.zip" "$name")

# Whoever has a program that contains these must be able to change them and link it again.
tar -C "$build/sources" --owner=0 --group=0 --sort=name -czf "$release/zpcie-$version-lgpl-sources.tar.gz" \
    libcsv nettle libxlsxwriter/third_party
cp "$build/zpcie-$version.tar.gz" "$build/zpcie_${version}_"*.deb "$release"
(cd "$release" && sha256sum zpcie* > SHA256SUMS)
rm -rf "$work"
ls "$release"
