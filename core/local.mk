include core/sources.mk

pkginclude_HEADERS = \
    core/include/glint/glint.h core/include/glint/plugin.h core/include/glint/solver.h
pkgconfig_DATA = core/glint.pc

noinst_LTLIBRARIES = libcore.la libbaseline.la libavx2.la libavx512.la
libcore_la_CPPFLAGS = $(HOST_CPPFLAGS)
libcore_la_CFLAGS = $(HOST_CFLAGS)
libcore_la_LDFLAGS =
libcore_la_LIBADD = libbaseline.la libavx2.la libavx512.la $(PACKAGES_LIBS) -ldl

# The vectors are written out in the source. Scalar code must stay scalar: see base/kernel.h.
# No vector is passed to another file, so the ABI for that does not matter.
KERNEL_CFLAGS = $(HOST_CFLAGS) -ffp-contract=fast -fopenmp-simd -fno-tree-slp-vectorize -Wno-psabi
libbaseline_la_SOURCES = $(KERNELS)
libbaseline_la_CPPFLAGS = $(HOST_CPPFLAGS) -DKERNEL_SET=baseline
libbaseline_la_CFLAGS = $(KERNEL_CFLAGS)
libbaseline_la_LDFLAGS =
libavx2_la_SOURCES = $(KERNELS)
libavx2_la_CPPFLAGS = $(HOST_CPPFLAGS) -DKERNEL_SET=avx2
libavx2_la_CFLAGS = $(KERNEL_CFLAGS) $(AVX2_CFLAGS)
libavx2_la_LDFLAGS =
libavx512_la_SOURCES = $(KERNELS)
libavx512_la_CPPFLAGS = $(HOST_CPPFLAGS) -DKERNEL_SET=avx512
libavx512_la_CFLAGS = $(KERNEL_CFLAGS) $(AVX512_CFLAGS)
libavx512_la_LDFLAGS =

lib_LTLIBRARIES = libglint.la
libglint_la_SOURCES =
libglint_la_LIBADD = libcore.la
libglint_la_LDFLAGS = -version-info 0:0:0 -export-symbols-regex '^glint_' -pthread $(OPENMP_CFLAGS)

bin_PROGRAMS = glint
glint_CPPFLAGS = $(HOST_CPPFLAGS)
glint_CFLAGS = $(HOST_CFLAGS)
glint_LDFLAGS =
glint_LDADD = libcore.la

if HAVE_MPI
# MPI's threads outlive MPI_Finalize, so the module is never unloaded.
pkglib_LTLIBRARIES = core/ensemble/mpi.la
core_ensemble_mpi_la_SOURCES = core/ensemble/cluster_mpi.c
core_ensemble_mpi_la_CPPFLAGS = $(HOST_CPPFLAGS) $(MPI_CFLAGS)
core_ensemble_mpi_la_CFLAGS = $(HOST_CFLAGS)
core_ensemble_mpi_la_LDFLAGS = $(AM_LDFLAGS) -Wl,-z,nodelete
core_ensemble_mpi_la_LIBADD = $(MPI_LIBS)
endif

BUILT_SOURCES = folders.h
folders.h: Makefile
	$(AM_V_GEN)printf '#define %s "%s"\n' METHOD_DIR "$(methoddir)" PROBLEM_DIR "$(problemdir)" \
	    SOLVER_DIR "$(solverdir)" MODULE_DIR "$(pkglibdir)" INCLUDE_DIR "$(includedir)" > $@

completiondir = $(datadir)/bash-completion/completions
nodist_man1_MANS = glint.1
nodist_completion_DATA = completion/glint
glint.1: glint$(EXEEXT)
	$(AM_V_GEN)./glint help --man > $@.part && mv $@.part $@
completion/glint: glint$(EXEEXT)
	$(AM_V_GEN)$(MKDIR_P) completion && ./glint help --completion > $@.part && mv $@.part $@

CLEANFILES += folders.h glint.1 completion/glint
