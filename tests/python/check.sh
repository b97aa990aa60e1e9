#!/bin/bash
# Runs pytest from the build folder, in the environment that `make check` sets.
set -euo pipefail
PATH=$PWD:$PATH exec timeout --foreground 300 "$PYTHON" -m pytest --quiet -p no:cacheprovider "$1/tests/python"
