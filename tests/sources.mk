suite_SOURCES = \
    tests/algebra/derivative.c tests/algebra/parser.c \
    tests/analysis/compose.c tests/analysis/derive.c tests/analysis/paper.c \
    tests/analysis/properties.c tests/analysis/realise_stiff.c tests/analysis/region.c \
    tests/analysis/rounding.c tests/analysis/splitting_analysis.c \
    tests/base/format.c tests/base/memory.c tests/base/process.c \
    tests/cli/faults.c tests/cli/process.c tests/cli/usage.c \
    tests/control/clock.c tests/control/controller.c tests/control/null_rules.c \
    tests/control/stall.c \
    tests/design/conditions.c tests/design/optimum.c \
    tests/ensemble/ensemble.c tests/ensemble/inputs.c tests/ensemble/own_rows.c \
    tests/equations/arrays.c tests/equations/equations.c tests/equations/kernels.c \
    tests/equations/lagrangian.c tests/equations/structure.c tests/equations/user_functions.c \
    tests/job/starts.c tests/job/stepping.c \
    tests/library/control.c tests/library/library.c tests/library/studies.c \
    tests/linear/factor.c \
    tests/method/family.c tests/method/method_file.c tests/method/multistep.c \
    tests/method/splitting.c \
    tests/ode/formula.c tests/ode/ode.c \
    tests/periodic/search.c \
    tests/plot/pictures.c tests/plot/thinning.c \
    tests/plugin/cache.c tests/plugin/plugins.c tests/plugin/sincos.c \
    tests/problem/clocked.c tests/problem/readout.c tests/problem/verify.c \
    tests/problem/verify_halves.c tests/problem/verify_reversal.c \
    tests/read/json_read.c tests/read/npy.c tests/read/sheet.c \
    tests/report/files.c tests/report/latex.c \
    tests/run/chaos.c tests/run/clocked.c tests/run/run.c tests/run/span.c \
    tests/run/stop_observer.c tests/run/uneven.c \
    tests/section/crossings.c tests/section/events.c tests/section/periods.c \
    tests/solver/judge.c tests/solver/newton.c tests/solver/noise.c tests/solver/units.c \
    tests/step/battery.c tests/step/halves.c tests/step/splitter.c tests/step/stepper.c \
    tests/study/analyze.c tests/study/compare.c tests/study/estimate.c tests/study/resume.c \
    tests/study/survey.c tests/study/transforms.c \
    tests/support/brouwer.c tests/support/brouwer.h tests/support/harness.c \
    tests/support/harness.h tests/support/orbits.c tests/support/orbits.h tests/support/shell.c \
    tests/support/shell.h tests/support/studies.c tests/support/studies.h tests/support/tableaux.c \
    tests/support/tableaux.h \
    tests/tableau/blocks.c tests/tableau/scheme.c \
    tests/watch/doubts.c
