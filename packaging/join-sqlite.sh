#!/bin/sh
# Debian's source of SQLite lacks the one file that SQLite is compiled from. This makes it, for all
# systems at once, as SOURCE/joined/sqlite3.c: join-sqlite.sh SOURCE
set -eu
[ ! -e "$1/joined/complete" ] || exit 0
unset MAKEFLAGS MAKELEVEL CC CFLAGS CPPFLAGS LDFLAGS AR
mkdir -p "$1/joined"
cd "$1/joined"
if ! { ../configure --disable-tcl --disable-readline && make sqlite3.c; } > log 2>&1; then
    tail -n 30 log >&2
    exit 1
fi
touch complete
