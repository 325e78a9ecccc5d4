#!/bin/sh
# Writes C source that holds files as strings, each with its size: embed.sh NAME=FILE...
# A file that does not exist gives an empty string. Scripts lose their source map references, since
# a browser would try to fetch them.
set -eu
echo '#include "cli/assets.h"'
for pair in "$@"; do
    name=${pair%%=*} file=${pair#*=}
    echo "const unsigned char ${name}[] = {"
    [ ! -f "$file" ] || case $file in
    *.js) sed '/^\/\/# sourceMappingURL=/d' "$file" ;;
    *) cat "$file" ;;
    esac | od -An -v -tu1 | sed 's/[0-9][0-9]*/&,/g'
    echo "0};"
    echo "const size_t ${name}_size = sizeof $name - 1;"
done
