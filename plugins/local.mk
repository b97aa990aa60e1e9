# The AM_ flags are the plugins', so that a new one needs only its line below. The host's targets
# all set their own.
AM_CPPFLAGS = -I$(srcdir)/core/include -DGLINT_VECTOR_MATH
AM_CFLAGS = -fno-math-errno -fno-tree-slp-vectorize -ffp-contract=fast -fvisibility=hidden \
    $(WARNINGS) -Wno-unused-parameter
AM_LDFLAGS = -module -avoid-version -shared -Wl,-z,defs

problem_LTLIBRARIES = \
    plugins/problems/double-pendulum.la \
    plugins/problems/fpu-chain.la \
    plugins/problems/henon-heiles.la \
    plugins/problems/hires.la \
    plugins/problems/kepler.la \
    plugins/problems/lotka-volterra.la \
    plugins/problems/outer-solar-system.la \
    plugins/problems/pendulum.la \
    plugins/problems/rigid-body.la

solver_LTLIBRARIES = plugins/solvers/anderson.la
