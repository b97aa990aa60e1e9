#!/bin/bash
# Usage, in the build folder: run.sh SOURCE-FOLDER SECONDS COMPILER-FLAG... -- LIBRARY...
# What a reader cannot take is left in fuzzing/, beside its log. READERS picks some of them.
set -euo pipefail
source=$1 seconds=$2
shift 2
flags=(-std=c11 -O1 -g -I. -w -DINSTRUMENTED=1
    "-fsanitize=fuzzer-no-link,address,undefined" -fno-sanitize-recover=all)
while (($#)); do
    [[ $1 == -- ]] && shift && break
    flags+=("$1")
    shift
done

mkdir -p fuzzing/{objects,expression,method,equations,ode,csv,npy,checkpoint}
for file in "$source"/core/*/*.c "$source/tests/fuzz/readers.c"; do
    name=$(basename "$(dirname "$file")")-$(basename "$file" .c)
    case $name in
    cli-main | *_mpi) sets=() ;;
    *_kernel) sets=(baseline avx2 avx512) ;;
    *) sets=(baseline) ;;
    esac
    for set in "${sets[@]}"; do
        printf '%s\0' "-DKERNEL_SET=$set" "$file" "-ofuzzing/objects/$name-$set.o"
    done
done | xargs -0 -n 3 -P "$(nproc)" clang "${flags[@]}" -c
# Beside the program, so that it finds the same plugins.
clang -fsanitize=fuzzer,address,undefined fuzzing/objects/*.o "$@" -lm -o fuzzer

printf '%s' '−1/(4-4^(1/3)) + √3*atan2(.5, 1.0D-3)² - cos(π//18)' >fuzzing/expression/seed
printf 'Title\n\nP1;"q 2";e;t\n0,5;-1;1/4;7\n' >fuzzing/csv/semicolons
cp "$source"/tests/data/format-1/*.csv fuzzing/csv
cp "$source"/methods/{4123A,4124D,P,leapfrog,rk4,triple-jump}.json fuzzing/method
cp "$source"/tests/data/*.json fuzzing/equations
cp "$source"/tests/data/*.ode fuzzing/ode
printf '{"equations": {"x": "a*x^y", "y": "t"}, "definitions": {"a": "b", "b": 2}}' >fuzzing/equations/plain
./glint run kepler --steps 2 -o fuzzing/npy/plain.npy >/dev/null
printf '\x93NUMPY\1\0\x60\0%-96s%s' \
    "{'descr': [('q1', '>f2'), ('', '|V1'), ('t', '|S1')], 'fortran_order': True, 'shape': (2,)}" 12345678 >fuzzing/npy/fields
./glint run kepler --steps 9 --section q1=0 --lyapunov --plot fuzzing/p.svg --checkpoint fuzzing/a.ckpt >/dev/null
./glint run kepler --at 0.05,0.2 -m gauss4 --checkpoint fuzzing/b.ckpt >/dev/null
for file in fuzzing/*.ckpt "$source"/tests/data/format-1/*.ckpt; do
    head -c -8 "$file" >"fuzzing/checkpoint/$(basename "$file")"
done

export seconds
# shellcheck disable=SC2016,SC2086
printf '%s\n' ${READERS:-method checkpoint equations ode csv npy expression} | xargs -P "$(nproc)" -n 1 sh -c '
    GLINT_READER=$0 ./fuzzer -max_total_time="$seconds" -timeout=20 -rss_limit_mb=2048 \
        -artifact_prefix="fuzzing/$0-" "fuzzing/$0" >"fuzzing/$0.log" 2>&1
    status=$?
    echo "$0: $(tail -n 1 "fuzzing/$0.log")"
    exit $status'
