#!/bin/sh
# Runs the README's two commands in a fresh Debian root, with warnings as errors:
# in-debian.sh SUITE FOLDER SOURCE_ARCHIVE. The root is made in FOLDER, and kept for the next run.
set -eu
[ "$(id -u)" = 0 ] || exec sudo --preserve-env=http_proxy,https_proxy sh "$0" "$@"
suite=$1 root=$2 sources=$3

# The first of this machine's own apt sources that is Debian's main archive.
find_mirror() {
    # shellcheck disable=SC2016
    apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | head -n 1
}

make_root() {
    mirror=$(find_mirror)
    [ -n "$mirror" ] || { apt-get update -qq && mirror=$(find_mirror); }
    if [ -z "$mirror" ]; then
        echo "None of this machine's apt sources is Debian's, so no root can be made." >&2
        exit 1
    fi
    rm -rf "$root"
    mkdir -p "$root"
    echo "  ROOT  $suite"
    if ! unshare --mount debootstrap --variant=minbase --include=make "$suite" "$root" "$mirror" > "$root.log" 2>&1; then
        tail -n 20 "$root.log" >&2
        exit 1
    fi
    touch "$root/complete"
}

[ -e "$root/complete" ] || make_root
# apt in the root must reach the mirror as this machine's does.
cp -L /etc/hosts /etc/resolv.conf "$root/etc"
apt-config dump Acquire::http Acquire::https > "$root/etc/apt/apt.conf.d/50from-host"
rm -rf "$root/zpcie"
mkdir "$root/zpcie"
tar --extract --file "$sources" --directory "$root/zpcie" --strip-components=1

# The mounts go with the namespace, so nothing is left mounted inside the build folder.
# shellcheck disable=SC2016
unshare --mount sh -ec '
    mount --rbind /proc "$0/proc"
    mount --rbind /dev "$0/dev"
    exec chroot "$0" env -i PATH=/usr/sbin:/usr/bin LC_ALL=C.UTF-8 CFLAGS="-O2 -Werror" \
        http_proxy="${http_proxy:-}" https_proxy="${https_proxy:-}" MAKEFLAGS="-s -j$(nproc)" \
        sh -ec "cd /zpcie; make deps demo > demo.log || { tail demo.log; exit 1; }; make deps test"
' "$root"
