#!/bin/bash
# Checks that each folder of core/ includes only from those that docs/architecture.md allows it,
# and that no two of the objects in this build folder call each other.
set -euo pipefail
build=$PWD
cd "$1"

declare -A allowed
# shellcheck disable=SC2016
while read -r folder uses; do
    allowed[$folder]=" $folder "
    for used in $uses; do
        allowed[$folder]+=${allowed[$used]}
    done
done < <(sed -n 's/^| `core\/\([a-z]*\)\/` |.*|\(.*\)|$/\1 \2/p' docs/architecture.md | tr -d ,)

status=0
while read -r file used; do
    folder=$(basename "$(dirname "$file")")
    if [[ ${allowed[$folder]-} != *" $used "* ]]; then
        echo "layers: $file must not include from $used/" >&2
        status=1
    fi
done < <(grep -o '^#include "[a-z]*/' core/*/*.[ch] | sed 's|:#include "| |; s|/$||')

find "$build/core" -name '*.o' -not -path '*/.libs/*' -print0 -o -name 'libcore_la-*.o' -print0 |
    xargs -0 nm -A -g | awk -F '[: ]+' '
    $(NF - 1) == "U" { uses[$1, $NF] } $(NF - 1) ~ /^[TDRB]$/ { home[$NF] = $1 }
    END {
        for (use in uses) { split(use, part, SUBSEP); if (part[2] in home) calls[part[1], home[part[2]]] }
        for (call in calls) {
            split(call, part, SUBSEP)
            if ((part[2], part[1]) in calls && part[1] < part[2]) {
                print "layers: " part[1] " and " part[2] " call each other"
                found = 1
            }
        }
        exit found || length(calls) == 0
    }' >&2 || status=1
((status)) || echo "layers: ok"
exit $status
