#!/bin/sh
# Builds a Debian package from what `make install` installs: build-deb.sh VERSION BUILD
set -eu
umask 022
version=$1 build=$2
architecture=$(dpkg-architecture -qDEB_HOST_ARCH)
libraries=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)
work=$build/deb
root=$work/debian/zpcie
documents=$root/usr/share/doc/zpcie

rm -rf "$work"
"${MAKE:-make}" install BUILD="$build" DESTDIR="$root" PREFIX=/usr LIBDIR="$libraries"
strip --strip-unneeded "$root/usr/bin/zpcie" "$root$libraries/libzpcie.so.$version"
strip --strip-debug "$root$libraries/libzpcie.a"
gzip -9n "$root/usr/share/man/man1/zpcie.1"
mkdir -p "$root/DEBIAN" "$documents"
cp CHANGES.md docs/*.md docs/example.c "$documents"
cat LICENSE docs/licences.md > "$documents/copyright"

# dpkg-shlibdeps works only in what looks like a source package.
echo 'Source: zpcie' > "$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps -O debian/zpcie/usr/bin/zpcie "debian/zpcie$libraries/libzpcie.so.$version")

cat > "$root/DEBIAN/control" <<CONTROL
Package: zpcie
Version: $version
Architecture: $architecture
Maintainer: ${DEB_MAINTAINER:-zpcie maintainers <root@localhost>}
Installed-Size: $(du -sk "$root" | cut -f 1)
Depends: ${depends#shlibs:Depends=}, tzdata
Suggests: python3-distributed
Section: admin
Priority: optional
Description: PCIe capacity figures from z/OS RMF, z/VM monitor and Linux data
 Reads SMF 74.9 and z/VM monitor records, maps both to one model, and writes
 conversions, comparisons and capacity plans. Includes the libzpcie library.
CONTROL
echo "libzpcie 1 zpcie (>= $version)" > "$root/DEBIAN/shlibs"
echo 'activate-noawait ldconfig' > "$root/DEBIAN/triggers"
(cd "$root" && find usr -type f -exec md5sum {} + | sort -k 2 > DEBIAN/md5sums)
dpkg-deb --root-owner-group --build "$root" "$build/zpcie_${version}_$architecture.deb"
