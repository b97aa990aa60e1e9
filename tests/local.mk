# MPI on this machine alone, whoever the user is.
LOOPBACK_MPIRUN = mpirun --allow-run-as-root --oversubscribe --mca btl self,vader --mca pml ob1 \
    --mca oob_tcp_if_include lo -n 2
TEST_CPPFLAGS = $(HOST_CPPFLAGS) -I$(srcdir)/tests -DSOURCE_DIR='"$(abs_srcdir)"' \
    -DBUILD_DIR='"$(abs_builddir)"' -DLOOPBACK_MPIRUN='"$(LOOPBACK_MPIRUN)"'

EXTRA_PROGRAMS = benchmark
benchmark_SOURCES = tests/bench/arkode.c tests/bench/bench.h tests/bench/glint.c tests/bench/gsl.c \
    tests/bench/hand_loop.c tests/bench/main.c tests/bench/race.c tests/bench/round_off.c \
    tests/bench/scaling.c tests/support/brouwer.c
benchmark_CPPFLAGS = $(TEST_CPPFLAGS)
benchmark_CFLAGS = $(HOST_CFLAGS) -ffp-contract=fast -Wno-unused-parameter
benchmark_LDFLAGS =
benchmark_LDADD = libcore.la -lsundials_arkode -lgsl -lgslcblas
CLEANFILES += $(EXTRA_PROGRAMS)

bench: all
	$(MAKE) $(AM_MAKEFLAGS) benchmark$(EXEEXT)
	./benchmark $(PART)
