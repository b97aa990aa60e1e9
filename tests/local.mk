# MPI on this machine alone, whoever the user is.
LOOPBACK_MPIRUN = mpirun --allow-run-as-root --oversubscribe --mca btl self,vader --mca pml ob1 \
    --mca oob_tcp_if_include lo -n 2
TEST_CPPFLAGS = $(HOST_CPPFLAGS) -I$(srcdir)/tests -DSOURCE_DIR='"$(abs_srcdir)"' \
    -DBUILD_DIR='"$(abs_builddir)"' -DLOOPBACK_MPIRUN='"$(LOOPBACK_MPIRUN)"'

include tests/sources.mk

# Beside the program, so that it finds the same methods and plugins.
check_PROGRAMS = suite
suite_CPPFLAGS = $(TEST_CPPFLAGS) $(CRITERION_CFLAGS)
suite_CFLAGS = $(HOST_CFLAGS) -Wno-unused-parameter
suite_LDFLAGS =
suite_LDADD = libcore.la $(CRITERION_LIBS)

# For the package and the library as they stand in this tree.
PYTHON_ENVIRONMENT = PYTHON='$(PYTHON)' PYTHONPATH='$(abs_srcdir)/core/python' \
    PYTHONDONTWRITEBYTECODE=1 GLINT_LIBRARY='$(abs_builddir)/$(objdir)/libglint.so'

# Side by side, since each leaves a core idle at times.
check-local: check-suite check-scripts
check-suite: all $(check_PROGRAMS)
	./suite --timeout 300
check-scripts: all
	@for script in $(SCRIPT_TESTS); do \
	    $(PYTHON_ENVIRONMENT) bash $(srcdir)/tests/$$script $(abs_srcdir) || exit; done
SCRIPT_TESTS = layers.sh python/check.sh manual.sh install/check.sh

EXTRA_PROGRAMS = benchmark
benchmark_SOURCES = tests/bench/arkode.c tests/bench/bench.h tests/bench/glint.c tests/bench/gsl.c \
    tests/bench/hand_loop.c tests/bench/main.c tests/bench/python.c tests/bench/race.c \
    tests/bench/arrays.c tests/bench/round_off.c tests/bench/scaling.c tests/support/brouwer.c
benchmark_CPPFLAGS = $(TEST_CPPFLAGS)
benchmark_CFLAGS = $(HOST_CFLAGS) -ffp-contract=fast -Wno-unused-parameter
benchmark_LDFLAGS =
benchmark_LDADD = libcore.la -lsundials_arkode -lgsl -lgslcblas
CLEANFILES += $(EXTRA_PROGRAMS) fuzzer glint-$(VERSION).tar.gz

# An idle thread of NumPy's would count as CPU time.
bench: all
	$(MAKE) $(AM_MAKEFLAGS) benchmark$(EXEEXT)
	$(PYTHON_ENVIRONMENT) OPENBLAS_NUM_THREADS=1 ROW='$(ROW)' ./benchmark $(PART)

paper: all
	PATH="$(abs_builddir):$$PATH" sh $(srcdir)/docs/paper.sh paper

gallery: all
	PATH="$(abs_builddir):$$PATH" bash $(srcdir)/docs/gallery.sh $(abs_srcdir)

FUZZ_SECONDS = 600
fuzz: all
	@bash $(srcdir)/tests/fuzz/run.sh $(abs_srcdir) $(FUZZ_SECONDS) $(TEST_CPPFLAGS) $(DEFS) -- $(PACKAGES_LIBS)

lint: folders.h
	@bash $(srcdir)/tests/lint.sh $(abs_srcdir) -std=c11 -fopenmp $(TEST_CPPFLAGS) $(DEFS) -I. $(MPI_CFLAGS)
	$(MAKE) $(AM_MAKEFLAGS) strict

# The compiler's warnings as errors, on the source alone.
strict: folders.h
	@$(CC) -fsyntax-only -Werror $(HOST_CFLAGS) $(HOST_CPPFLAGS) $(DEFS) -I. $(MPI_CFLAGS) \
	    $(filter-out %_kernel.c,$(wildcard $(srcdir)/core/*/*.c))
	@$(CC) -fsyntax-only -Werror $(KERNEL_CFLAGS) $(HOST_CPPFLAGS) $(DEFS) -I. $(srcdir)/core/*/*_kernel.c
	@$(CC) -fsyntax-only -Werror $(AM_CFLAGS) $(AM_CPPFLAGS) $(srcdir)/plugins/*/*.c

# Each of these two runs the suite in a build of its own, in the folder of its name.
sanitize_FLAGS = -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all \
    -DWIDEST_VECTORS
coverage_FLAGS = -O0 --coverage -fprofile-update=atomic
sanitize coverage:
	$(MKDIR_P) $@.build
	cd $@.build && { test -f Makefile || $(abs_srcdir)/configure --quiet CPPFLAGS=-DINSTRUMENTED=1 \
	    CFLAGS='$($@_FLAGS)'; }
	find $@.build \( -name '*.gcda' -o -name '*conftest.gcno' \) -delete
	$(MAKE) $(AM_MAKEFLAGS) -C $@.build --quiet check SCRIPT_TESTS=
	test $@ != coverage || { source=$$(cd $(srcdir) && pwd -P) && \
	    gcovr --root "$$source" --filter "$$source/core/" --fail-under-line 90 $@.build; }

.PHONY: check-suite check-scripts bench paper fuzz lint strict sanitize coverage
EXTRA_DIST += tests/data tests/fuzz tests/install tests/layers.sh tests/lint.sh tests/manual.sh \
    tests/python tests/bench/python .clang-format .clang-tidy .flake8
