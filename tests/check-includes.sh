#!/bin/sh
# Holds each folder to what it may include, and keeps printing, exiting and global state out of
# the library. docs/architecture.md has the rules.
set -u
status=0

complain() {
    if [ -n "$2" ]; then
        printf '%s:\n%s\n' "$1" "$2" >&2
        status=1
    fi
}

may_include() {
    complain "$1/ may include only $2" \
        "$(grep -rn --include='*.[ch]' '^#include "' "$1" | grep -Ev "#include \"($2)/")"
}

# in_order FOLDER SUBFOLDER...: each subfolder of the folder may include only itself and those before it.
# Headers that lie in the folder itself are for all its subfolders.
in_order() {
    folder=$1 allowed=
    shift
    for subfolder; do
        allowed="$allowed${allowed:+|}$subfolder"
        complain "Within $folder/, $subfolder/ may include only $allowed" \
            "$(grep -rn --include='*.[ch]' "^#include \"$folder/.*/" "$folder/$subfolder" |
                grep -Ev "#include \"$folder/($allowed)/")"
    done
    complain "$folder/ has a subfolder that is not in its order" \
        "$(find "$folder" -mindepth 1 -maxdepth 1 -type d | grep -Ev "/($allowed)\$")"
}

may_include core 'core'
may_include history 'history|core'
may_include readers 'readers|history|core'
may_include mapping 'mapping|readers|history|core|include'
may_include reports 'reports|mapping|history|core'
may_include writers 'writers|core'
may_include include 'nothing'
in_order mapping model site sources dataset listings archiving proof
in_order reports statistics measured planning document
in_order reports/planning configuration demand forecast verdict changes tables

complain 'Only history/ knows SQL' "$(grep -rln --include='*.[ch]' 'sqlite3\.h\|history/query\.h' core readers mapping reports writers cli)"

library='core history readers mapping reports writers'
# shellcheck disable=SC2086
complain 'Only cli/ prints or exits' "$(grep -rnE --include='*.[ch]' \
    '\b(f?printf|f?puts|putchar|perror|_?exit|abort|assert|setlocale)\(|[^/]\bstd(out|err)\b' $library)"
# shellcheck disable=SC2086
complain 'No global mutable state' "$(grep -rnE --include='*.[ch]' '^ *static [^(]*(=|;)' $library cli |
    grep -v '\bconst\b')"
exit $status
