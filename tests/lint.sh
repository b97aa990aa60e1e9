#!/bin/bash
# Usage: lint.sh SOURCE-FOLDER COMPILER-FLAG...
set -euo pipefail
source=$1
shift
mapfile -t code < <(find "$source"/{core,plugins,tests} -name '*.[ch]' -not -path '*/frozen/*')
mapfile -t scripts < <(find "$source"/{docs,tests} -name '*.sh')

clang-format --dry-run --Werror "${code[@]}"
shellcheck "$source/bootstrap" "$source/.ci/run" "${scripts[@]}"
flake8 --config "$source/.flake8" "$source"/{core,docs,plugins,tests}
mypy --strict --cache-dir mypy.cache "$source/core/python/glint"
MYPYPATH=$source/core/python mypy --strict --ignore-missing-imports --cache-dir mypy.cache \
    "$source/tests/bench/python"

# With its default of 225,000 states for each function, the analyser takes a third of CI's time.
budget=(-Xclang -analyzer-config -Xclang max-nodes=12000)
find "$source"/{core,plugins,tests} -name '*.c' -print0 |
    xargs -0 -P "$(nproc)" -I{} clang-tidy --quiet {} -- "$@" "${budget[@]}" \
        2> >(grep -v 'warnings\? generated' >&2)
