libcore_la_SOURCES = \
    core/algebra/calls.c core/algebra/calls.h core/algebra/complex_number.c \
    core/algebra/complex_number.h core/algebra/constants.c core/algebra/constants.h \
    core/algebra/derivative.c core/algebra/derivative.h core/algebra/expression.c \
    core/algebra/expression.h core/algebra/formula.c core/algebra/formula.h \
    core/algebra/functions.c core/algebra/functions.h core/algebra/interval.c \
    core/algebra/interval.h core/algebra/lookup.c core/algebra/lookup.h core/algebra/parser.c \
    core/algebra/parser.h core/algebra/real.c core/algebra/real.h core/algebra/scanner.c \
    core/algebra/scanner.h \
    core/analysis/adjoint.c core/analysis/adjoint.h core/analysis/algebraic.c \
    core/analysis/algebraic.h core/analysis/allowance.c core/analysis/allowance.h \
    core/analysis/analysis.c core/analysis/analysis.h core/analysis/canonical.c \
    core/analysis/canonical.h core/analysis/characteristic.c core/analysis/characteristic.h \
    core/analysis/compose.c core/analysis/compose.h core/analysis/conditions.c \
    core/analysis/conditions.h core/analysis/consistency.c core/analysis/consistency.h \
    core/analysis/derive.c core/analysis/derive.h core/analysis/diagonal.c \
    core/analysis/diagonal.h core/analysis/involution.c core/analysis/involution.h \
    core/analysis/krylov.h core/analysis/minimal.c core/analysis/minimal.h core/analysis/order.c \
    core/analysis/order.h core/analysis/realise.c core/analysis/realise.h \
    core/analysis/realise_stiff.c core/analysis/realise_stiff.h core/analysis/region.c \
    core/analysis/region.h core/analysis/rounding.c core/analysis/rounding.h \
    core/analysis/series.c core/analysis/series.h core/analysis/simplifying.c \
    core/analysis/simplifying.h core/analysis/spectrum.c core/analysis/spectrum.h \
    core/analysis/splitting_analysis.c core/analysis/splitting_analysis.h \
    core/analysis/stability.c core/analysis/stability.h core/analysis/stability_verdicts.c \
    core/analysis/stability_verdicts.h core/analysis/symmetry.c \
    core/analysis/symmetry.h core/analysis/symplectic.c core/analysis/symplectic.h \
    core/analysis/tolerance.h core/analysis/transfer.c core/analysis/transfer.h \
    core/analysis/trees.c core/analysis/trees.h core/analysis/underlying.c \
    core/analysis/underlying.h \
    core/base/archive.c core/base/archive.h core/base/clock.h core/base/console.c \
    core/base/console.h core/base/encoding.c core/base/encoding.h core/base/file.c \
    core/base/file.h core/base/format.c core/base/format.h core/base/hermite.h core/base/journal.c \
    core/base/journal.h core/base/kernel.h core/base/lagrange.h core/base/lane_move.h \
    core/base/least_root.c core/base/least_root.h core/base/limits.h core/base/memory.c \
    core/base/memory.h core/base/norm.h core/base/process.c core/base/process.h core/base/random.h \
    core/base/scope.c core/base/scope.h core/base/search.c core/base/search.h core/base/simd.c \
    core/base/simd.h core/base/text.c core/base/text.h core/base/warning.c core/base/warning.h \
    core/control/clock.c core/control/clock.h core/control/controller.c core/control/controller.h \
    core/control/course.h core/control/gait.c core/control/gait.h core/control/null_rules.c \
    core/control/null_rules.h core/control/obstacles.c core/control/obstacles.h \
    core/control/pilot.h core/control/slope_noise.c core/control/slope_noise.h \
    core/control/slopes.c core/control/slopes.h core/control/stall.c core/control/stall.h \
    core/design/conditions.c core/design/conditions.h core/design/descent.c core/design/descent.h \
    core/design/landscape.c core/design/landscape.h core/design/optimum.c core/design/optimum.h \
    core/design/polish.c core/design/polish.h \
    core/ensemble/batch.c core/ensemble/batch.h core/ensemble/cluster.c core/ensemble/cluster.h \
    core/ensemble/ensemble.c core/ensemble/ensemble.h core/ensemble/own_rows.c \
    core/ensemble/own_rows.h core/ensemble/roster.c core/ensemble/roster.h \
    core/equations/array_pairs.c core/equations/array_pairs.h core/equations/blocks.c \
    core/equations/blocks.h core/equations/bounds.c core/equations/bounds.h \
    core/equations/definitions.c core/equations/definitions.h core/equations/emit.c \
    core/equations/emit.h core/equations/equations.c core/equations/equations.h \
    core/equations/finish.c core/equations/finish.h core/equations/generate.c \
    core/equations/generate.h core/equations/inlined.c core/equations/inlined.h \
    core/equations/jacobian.c core/equations/jacobian.h core/equations/lagrangian.c \
    core/equations/lagrangian.h core/equations/layout.c core/equations/layout.h \
    core/equations/looped.c core/equations/looped.h core/equations/looped_jacobian.c \
    core/equations/looped_jacobian.h core/equations/loops.c core/equations/loops.h \
    core/equations/lower.c core/equations/lower.h core/equations/mechanics.c \
    core/equations/mechanics.h core/equations/names.c core/equations/names.h \
    core/equations/nested.c core/equations/nested.h core/equations/pairing.c \
    core/equations/pairing.h core/equations/parts.c core/equations/parts.h \
    core/equations/schedule.c core/equations/schedule.h core/equations/sizes.c \
    core/equations/sizes.h core/equations/source.c core/equations/source.h core/equations/staged.c \
    core/equations/staged.h core/equations/start.c core/equations/start.h core/equations/stems.c \
    core/equations/stems.h core/equations/structure.c core/equations/structure.h \
    core/equations/tangents.c core/equations/tangents.h core/equations/terms.c \
    core/equations/terms.h core/equations/user_functions.c core/equations/user_functions.h \
    core/equations/variables.c core/equations/variables.h \
    core/job/agreement.c core/job/agreement.h core/job/caller.h core/job/checkpoint.c \
    core/job/checkpoint.h core/job/comparison.h core/job/events.c core/job/events.h core/job/job.c \
    core/job/job.h core/job/starts.c core/job/starts.h core/job/stepping.c core/job/stepping.h \
    core/job/summary.c core/job/summary.h \
    core/library/call.c core/library/call.h core/library/program.h core/library/stepping.c \
    core/library/study.c \
    core/linear/banded.c core/linear/damped.c core/linear/damped.h core/linear/dense.c \
    core/linear/eigen.c core/linear/eigen.h core/linear/factor.c core/linear/factor.h \
    core/linear/layout.c core/linear/layout.h core/linear/pattern.c core/linear/pattern.h \
    core/linear/sparse.c \
    core/method/coefficients.c core/method/coefficients.h core/method/composition.c \
    core/method/composition.h core/method/family.c core/method/family.h core/method/forms.c \
    core/method/forms.h core/method/method.c core/method/method.h core/method/method_file.c \
    core/method/method_file.h core/method/method_write.c core/method/multistep.c \
    core/method/multistep.h \
    core/ode/document.c core/ode/document.h core/ode/formula.c core/ode/formula.h core/ode/ode.c \
    core/ode/ode.h core/ode/ranges.c core/ode/ranges.h core/ode/settings.c core/ode/settings.h \
    core/ode/spelling.c core/ode/spelling.h core/ode/statements.c core/ode/statements.h \
    core/ode/symbols.c core/ode/symbols.h core/ode/translator.c core/ode/translator.h \
    core/ode/words.c core/ode/words.h \
    core/periodic/floquet.c core/periodic/floquet.h core/periodic/forcing.c \
    core/periodic/forcing.h core/periodic/loop.c core/periodic/loop.h core/periodic/mover.c \
    core/periodic/mover.h core/periodic/returns.c core/periodic/returns.h core/periodic/search.c \
    core/periodic/search.h core/periodic/shooting.c core/periodic/shooting.h \
    core/periodic/turns.c core/periodic/turns.h \
    core/plot/analysis_plot.c core/plot/analysis_plot.h core/plot/appearance.c \
    core/plot/appearance.h core/plot/axes.c core/plot/axes.h core/plot/comparison_plot.c \
    core/plot/comparison_plot.h core/plot/ensemble_plot.c core/plot/ensemble_plot.h \
    core/plot/figure.c core/plot/figure.h core/plot/framing.c core/plot/framing.h \
    core/plot/layout.c core/plot/layout.h core/plot/panel.h core/plot/quantity.c \
    core/plot/quantity.h core/plot/quoting.c core/plot/quoting.h core/plot/run_plot.c \
    core/plot/run_plot.h core/plot/survey_plot.c core/plot/survey_plot.h core/plot/thinning.c \
    core/plot/thinning.h core/plot/tracer.c core/plot/tracer.h \
    core/plugin/cache.c core/plugin/cache.h core/plugin/compile.c core/plugin/compile.h \
    core/plugin/inputs.c core/plugin/inputs.h core/plugin/module.c core/plugin/module.h \
    core/problem/bundle.c core/problem/bundle.h core/problem/bundle_calls.h \
    core/problem/clocked.c core/problem/clocked.h \
    core/problem/instance.c core/problem/instance.h core/problem/jacobian.c \
    core/problem/jacobian.h core/problem/observable.c core/problem/observable.h \
    core/problem/partition.c core/problem/partition.h core/problem/problem.c \
    core/problem/problem.h core/problem/products.c core/problem/products.h core/problem/readout.c \
    core/problem/readout.h core/problem/start.c core/problem/start.h core/problem/stiffness.c \
    core/problem/stiffness.h core/problem/variational.c core/problem/variational.h \
    core/problem/verify.c core/problem/verify.h core/problem/verify_halves.c \
    core/problem/verify_hamiltonian.c core/problem/verify_jacobian.c core/problem/verify_lanes.c \
    core/problem/verify_reversal.c core/problem/verify_trial.c core/problem/verify_trial.h \
    core/problem/verify_variational.c core/problem/vocabulary.c core/problem/vocabulary.h \
    core/read/array.h core/read/csv.c core/read/csv.h core/read/json_read.c core/read/json_read.h \
    core/read/json_value.c core/read/npy.c core/read/npy.h core/read/sheet.c core/read/sheet.h \
    core/read/sweep.c core/read/sweep.h \
    core/report/analysis.h core/report/analysis_details.c core/report/analysis_json.c \
    core/report/analysis_verdicts.c core/report/comparison.c core/report/comparison.h \
    core/report/ensemble_table.c core/report/ensemble_table.h core/report/grid.c \
    core/report/grid.h core/report/json_write.c core/report/json_write.h core/report/latex.c \
    core/report/latex.h core/report/matrix_functions.c core/report/matrix_functions.h \
    core/report/optimum.c core/report/optimum.h core/report/periodic.c core/report/periodic.h \
    core/report/row_store.c core/report/row_store.h core/report/splitting.c \
    core/report/splitting.h core/report/summary.c core/report/summary.h core/report/survey.c \
    core/report/survey.h core/report/table.c core/report/table.h core/report/table_file.c \
    core/report/table_file.h \
    core/run/basis.c core/run/basis.h core/run/chaos.c core/run/chaos.h core/run/convoy.c \
    core/run/convoy.h core/run/driver.h core/run/even.c core/run/frame.c core/run/frame.h \
    core/run/megno_observer.c core/run/observers.c core/run/observers.h core/run/pace.c \
    core/run/pace.h core/run/rows.c core/run/rows.h core/run/run.c core/run/run.h \
    core/run/section_observer.c core/run/shear_observer.c core/run/span.c core/run/span.h \
    core/run/step_observer.c core/run/stop_observer.c core/run/tangent.c core/run/tangent.h \
    core/run/tangent_observer.c \
    core/run/tracker.h core/run/uneven.c \
    core/section/barrier.c core/section/barrier.h core/section/crossings.c \
    core/section/crossings.h core/section/gauge.c core/section/gauge.h core/section/section.c \
    core/section/section.h core/section/section_watch.c core/section/strobe.c \
    core/section/strobe.h \
    core/settings/option_table.c core/settings/options.c core/settings/options.h \
    core/solver/change.h core/solver/coupled.c core/solver/coupled.h core/solver/decoupled.c \
    core/solver/decoupled.h core/solver/fixed_point.h core/solver/halves.h \
    core/solver/halves_form.h core/solver/judge.c core/solver/judge.h core/solver/newton.c \
    core/solver/newton.h core/solver/noise.c core/solver/noise.h core/solver/roughness.c \
    core/solver/roughness.h core/solver/shortcut.h core/solver/solvers.c core/solver/solvers.h \
    core/solver/stage_lanes.h core/solver/state.c core/solver/state.h core/solver/sweep.h \
    core/step/abreast.c core/step/abreast.h core/step/abreast_rows.h core/step/abreast_sweep.h \
    core/step/commit.h \
    core/step/integrator.c core/step/integrator.h core/step/parasites.c core/step/parasites.h \
    core/step/plan.c core/step/plan.h core/step/predictor.c core/step/predictor.h \
    core/step/predictor_rows.h core/step/serial.c core/step/serial.h core/step/splitter.c \
    core/step/splitter.h core/step/stepper.c core/step/stepper.h \
    core/study/analyze.c core/study/aside.c core/study/aside.h core/study/compare.c \
    core/study/divergence.c core/study/divergence.h core/study/ensemble.c core/study/estimate.c \
    core/study/estimate.h core/study/measure.c core/study/measure.h core/study/optimize.c \
    core/study/orbit.c core/study/outputs.c core/study/outputs.h core/study/periodic.c \
    core/study/resume.c core/study/studies.h core/study/survey.c core/study/survey.h \
    core/study/transforms.c core/study/transforms.h core/study/trial.c core/study/trial.h \
    core/study/verify.c \
    core/tableau/blocks.c core/tableau/blocks.h core/tableau/chain.c core/tableau/chain.h \
    core/tableau/least_squares.c core/tableau/least_squares.h core/tableau/matrix.c \
    core/tableau/matrix.h core/tableau/real_form.c core/tableau/real_form.h core/tableau/scheme.c \
    core/tableau/scheme.h core/tableau/splitting.c core/tableau/splitting.h core/tableau/tableau.c \
    core/tableau/tableau.h \
    core/watch/conservation.c core/watch/conservation.h core/watch/frequency.c \
    core/watch/frequency.h core/watch/jumps.c core/watch/jumps.h core/watch/monitor.c \
    core/watch/monitor.h core/watch/resolution.c core/watch/resolution.h core/watch/subject.c \
    core/watch/subject.h core/watch/watch.c core/watch/watch.h

KERNELS = \
    core/control/slopes_kernel.c core/problem/bundle_calls_kernel.c core/solver/bundle_kernel.c \
    core/solver/fixed_point_kernel.c core/solver/halves_kernel.c \
    core/step/abreast_bundle_kernel.c core/step/abreast_kernel.c core/step/serial_kernel.c \
    core/step/splitting_kernel.c core/step/step_kernel.c

glint_SOURCES = \
    core/cli/arguments.c core/cli/arguments.h core/cli/build.c core/cli/commands.c \
    core/cli/commands.h core/cli/help.c core/cli/list.c core/cli/main.c core/cli/new.c \
    core/cli/progress.c core/cli/progress.h core/cli/signals.c core/cli/signals.h \
    core/cli/streams.c core/cli/streams.h core/cli/study.c
