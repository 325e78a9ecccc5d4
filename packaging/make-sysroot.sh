#!/bin/sh
# Unpacks another architecture's packages, with all that they need, into a folder:
# make-sysroot.sh ARCHITECTURE FOLDER PACKAGE...
set -eu
architecture=$1 root=$2
shift 2
[ ! -e "$root/packages" ] || [ "$(cat "$root/packages")" != "$*" ] || exit 0

state=$root.apt
rm -rf "$root" "$state"
mkdir -p "$root"
# shellcheck source=packaging/private-apt.sh
. "$(dirname "$0")/private-apt.sh"
foreign_apt() {
    private_apt -o APT::Architecture="$architecture" -o APT::Architectures="$architecture" "$@"
}
# Third-party sources may lack this architecture.
foreign_apt update || true
foreign_apt install --download-only --no-install-recommends -y "$@"
# The cross compiler has its own, and this one's linker scripts name absolute paths.
rm -f "$state"/cache/archives/libc6-dev_*.deb
for package in "$state"/cache/archives/*.deb; do
    dpkg-deb --extract "$package" "$root"
done
# Absolute links would lead out of the folder.
find "$root" -type l -lname '/*' | while read -r link; do
    ln -sfn "$root$(readlink "$link")" "$link"
done
rm -rf "$state"
echo "$*" > "$root/packages"
