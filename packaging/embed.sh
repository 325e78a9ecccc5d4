#!/bin/sh
# Writes C source that holds files as strings: embed.sh NAME=FILE...
# A file that does not exist gives an empty string. Source map references are left out, since a
# browser would try to fetch them.
set -eu
echo '#include "cli/assets.h"'
for pair in "$@"; do
    echo "const unsigned char ${pair%%=*}[] = {"
    if [ -f "${pair#*=}" ]; then
        sed '/^\/\/# sourceMappingURL=/d' "${pair#*=}" | od -An -v -tu1 | sed 's/[0-9][0-9]*/&,/g'
    fi
    echo '0};'
done
