suite_SOURCES = \
    tests/analysis/derive.c tests/analysis/paper.c tests/analysis/properties.c \
    tests/base/format.c tests/base/json_read.c tests/base/memory.c tests/base/parser.c \
    tests/base/process.c tests/base/sheet.c \
    tests/cli/analyze.c tests/cli/compare.c tests/cli/faults.c tests/cli/process.c \
    tests/cli/resume.c tests/cli/usage.c \
    tests/linear/factor.c \
    tests/method/method_file.c \
    tests/problem/cache.c tests/problem/derivative.c tests/problem/equations.c \
    tests/problem/plugins.c tests/problem/verify.c \
    tests/report/files.c tests/report/thinning.c \
    tests/run/crossings.c tests/run/doubts.c tests/run/ensemble.c tests/run/events.c \
    tests/run/inputs.c tests/run/library.c tests/run/run.c tests/run/span.c \
    tests/solver/judge.c tests/solver/newton.c tests/solver/noise.c tests/solver/units.c \
    tests/step/battery.c tests/step/stepper.c \
    tests/support/brouwer.c tests/support/brouwer.h tests/support/harness.c \
    tests/support/harness.h tests/support/orbits.c tests/support/orbits.h tests/support/shell.c \
    tests/support/shell.h \
    tests/tableau/blocks.c tests/tableau/scheme.c
