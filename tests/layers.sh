#!/bin/bash
# Checks that each folder of core/ includes only from those that docs/architecture.md allows it.
set -euo pipefail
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
((status)) || echo "layers: ok"
exit $status
