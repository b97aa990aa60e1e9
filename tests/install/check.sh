#!/bin/bash
# Installs from the tarball into a scratch prefix, removes the build tree, and uses what is left.
set -euo pipefail
source=$1
unset MAKEFLAGS MAKELEVEL GLINT_PATH XDG_CACHE_HOME XDG_DATA_HOME GLINT_LIBRARY PYTHONPATH
scratch=$(mktemp -d)
trap 'status=$?; ((status == 0)) || tail -n 30 "$scratch/log" >&3; chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
exec 3>&2 4>&1 >"$scratch/log" 2>&1
set -x
prefix=$scratch/préfixe

make dist
tar -xf "glint-$(./glint --version | cut -d' ' -f2).tar.gz" -C "$scratch"
cd "$scratch"/glint-*
./configure --prefix="$prefix" --disable-dependency-tracking CFLAGS=-O0
make -j"$(nproc)" install
cp -R core/python "$scratch/package"
mkdir "$scratch/a user's folder"
cd "$scratch/a user's folder"
rm -rf "$scratch"/glint-*
export HOME=$PWD PATH=$prefix/bin:$PATH PKG_CONFIG_PATH=$prefix/lib/pkgconfig

glint list methods >listed
test "$(grep -c "$prefix/share" listed)" = "$(find "$source/methods" -name '*.json' | wc -l)"
glint run kepler -m G6245 --solver anderson --until 1
glint new swing --equations
glint verify swing.json
glint new spring
glint run spring.c
cp "$source/tests/install/oscillator.cpp" .
glint verify oscillator.cpp

# pkg-config escapes its output for a shell.
eval "cc -shared -fPIC spring.c -o plain.so $(pkg-config --cflags glint)"
glint run plain.so
# shellcheck disable=SC2016
awk '/^```c$/ {on = 1; next} /^```/ {on = 0} on' "$source/docs/library.md" >orbit.c
for compiler in cc 'c++ -x c++'; do
    eval "$compiler -Wall -Werror orbit.c -o orbit $(pkg-config --cflags --libs glint)"
    LD_LIBRARY_PATH=$prefix/lib ./orbit | grep -F 'q = (0.400000000, 0.000000000)'
done

# The public headers include math.h, so their users need libm.
printf '#include <glint/plugin.h>\nint main(int n, char **v) { return cbrt(n) > 2; }\n' >root.c
eval "cc root.c -o root $(pkg-config --cflags --libs glint)"

diff <(nm -D --defined-only "$prefix/lib/libglint.so" | cut -d' ' -f3 | sort) \
    <(grep '^[a-z].*(' "$prefix/include/glint/glint.h" | grep -v ^typedef |
        grep -o 'glint_[a-z_]*(' | tr -d '(' | sort)
grep -F work-precision <(tr -d "\\\\" <"$prefix/share/man/man1/glint.1")
bash -n "$prefix/share/bash-completion/completions/glint"

# shellcheck disable=SC2016
awk '/^```python$/ {on = 1; next} /^```/ {on = 0} on' "$source/docs/python.md" >page.py
python=${PYTHON:-python3}
PYTHONPATH=$(echo "$prefix"/lib/python*/site-packages) "$python" page.py
"$python" -m venv --system-site-packages environment
environment/bin/python -m pip install --no-index "$scratch/package"
environment/bin/python page.py
echo "install: ok" >&4
