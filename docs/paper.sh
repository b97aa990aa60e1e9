#!/bin/sh
# Repeats section 7 of the paper at full length, into the folder given. paper.md discusses it.
set -eu
mkdir -p "$1"
cd "$1"
methods=4223A,4124B,4124D,suzuki,lobatto3b,4124P

for problem in henon-heiles double-pendulum kepler lotka-volterra; do
    # The largest errors are taken over every step. The times are taken without that cost.
    glint compare $problem -m $methods --every 1 \
        --plot $problem.png -o $problem-errors.csv >/dev/null
    glint compare $problem -m $methods -o $problem-times.csv
    echo
done >timings.txt

glint compare lotka-volterra -m $methods --until 1e5 --every 1 \
    --plot lotka-volterra-long.png -o lotka-volterra-long-errors.csv >/dev/null
glint compare lotka-volterra -m $methods --every 1 --start accurate \
    -o lotka-volterra-accurate-errors.csv >/dev/null
glint compare kepler -m 4124D,suzuki,G6245,kahan-li8,gauss8,gauss16 --until 1000 --step 0.16 \
    --work-precision --halvings 5 --plot work-precision.png -o work-precision.csv >/dev/null
glint compare fpu-chain -m 4124D,suzuki -p n=1e4 --until 20 --every 9 -o fpu-chain-times.csv >>timings.txt

cat timings.txt
echo "The figures and tables are in $PWD"
