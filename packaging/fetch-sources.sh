#!/bin/sh
# Unpacks Debian's source packages, from the machine's own apt sources, into FOLDER/PACKAGE:
# fetch-sources.sh FOLDER PACKAGE...
set -eu
root=$1
shift
[ ! -e "$root/packages" ] || [ "$(cat "$root/packages")" != "$*" ] || exit 0
state=$root.apt
rm -rf "$root" "$state"
mkdir -p "$root" "$state/sources"
# shellcheck source=packaging/private-apt.sh
. "$(dirname "$0")/private-apt.sh"

# The machine may list only binary packages, so each of its sources is listed again as deb-src.
list='' parts=''
eval "$(apt-config shell list Dir::Etc::SourceList/f parts Dir::Etc::SourceParts/d)"
for file in "$list" "$parts"/*.list "$parts"/*.sources; do
    [ ! -f "$file" ] ||
        sed -e 's/^Types:.*/Types: deb-src/' -e '/^deb-src[[:space:]]/d' \
            -e 's/^deb\([[:space:]]\)/deb-src\1/' "$file" > "$state/sources/${file##*/}"
done
source_apt() {
    private_apt -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$state/sources" \
        -o Acquire::GzipIndexes=false "$@"
}
# Third-party sources may have no source packages.
source_apt update || true

# A mirror can list a version whose files it lacks. The newest that it has is taken, with a word.
download() {
    versions=$(cat "$state"/lists/*_Sources* | sed -n "/^Package: $1\$/,/^\$/s/^Version: //p" | sort -urV)
    for version in $versions; do
        if (cd "$state" && source_apt source --download-only --only-source "$1=$version") > /dev/null 2>&1; then
            return
        fi
        echo "The source of $1 $version cannot be fetched; trying an older one." >&2
    done
    echo "No source package $1 can be fetched; check the apt sources." >&2
    exit 1
}

for package; do
    download "$package"
    dpkg-source --no-check --no-copy -q -x "$state/$package"_*.dsc "$root/$package" > /dev/null
done
rm -rf "$state"
echo "$*" > "$root/packages"
