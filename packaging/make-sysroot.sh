#!/bin/sh
# Unpacks another architecture's packages, with all that they need, into a folder:
# make-sysroot.sh ARCHITECTURE FOLDER PACKAGE...
# apt works on a state of its own here, since installing them would conflict with the host's.
set -eu
architecture=$1 root=$2
shift 2
[ ! -e "$root/packages" ] || [ "$(cat "$root/packages")" != "$*" ] || exit 0

state=$root.apt
rm -rf "$root" "$state"
mkdir -p "$root" "$state/lists/partial" "$state/cache/archives/partial"
touch "$state/status"
private_apt() {
    apt-get -qq -o APT::Architecture="$architecture" -o APT::Architectures="$architecture" \
        -o Dir::State::Lists="$state/lists" -o Dir::State::status="$state/status" \
        -o Dir::Cache="$state/cache" -o Debug::NoLocking=1 -o APT::Sandbox::User="$(id -un)" "$@"
}
# Third-party sources may lack this architecture.
private_apt update || true
private_apt install --download-only --no-install-recommends -y "$@"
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
