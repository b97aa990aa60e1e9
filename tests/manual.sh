#!/bin/bash
# Runs the README and each page of the manual from an empty folder. A block marked `sh` is run, and
# one that follows a line ending in `NAME`: is saved under that name. A page's `python` blocks
# are run last, as one program. Then runs --help's examples.
set -euo pipefail
source=$1
export PATH=$PWD:$PATH
unset GLINT_PATH XDG_CACHE_HOME XDG_DATA_HOME
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

script_of() {
    awk -v quote="'" '
        /^```/ && open { if (saving) print "END_OF_FILE"; open = saving = running = 0; name = ""; next }
        /^```/ { open = 1; running = $0 == "```sh"; saving = !running && name != ""
                 if ($0 == "```python") { saving = python = 1; print "cat >> page.py <<" quote "END_OF_FILE" quote }
                 else if (saving) print "cat > " name " <<" quote "END_OF_FILE" quote; next }
        open { if (running || saving) print; next }
        /./ { name = match($0, /`[a-z-]+\.(c|json|csv|ode)`:$/) ? substr($0, RSTART + 1, RLENGTH - 3) : "" }
        END { if (python) print "\"${PYTHON:-python3}\" page.py" }
    ' "$1"
}

# Given a page, it only prints that page's script.
if [ $# -gt 1 ]; then
    script_of "$2"
    exit
fi

try() {
    mkdir "$scratch/$1"
    if ! (cd "$scratch/$1" && HOME=$PWD bash -exo pipefail -c "$2") >"$scratch/log" 2>&1; then
        tail -n 20 "$scratch/log" >&2
        echo "manual: $1 does not run" >&2
        exit 1
    fi
}

for page in "$source/README.md" "$source"/docs/*.md; do
    try "$(basename "$page")" "$(script_of "$page")"
done
try examples "$(for command in new build verify run list analyze optimize compare ensemble periodic resume help; do
    glint "$command" --help | sed '1,/^Examples:/d'
done)"
echo "manual: ok"
