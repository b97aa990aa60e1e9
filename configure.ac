AC_INIT([glint], [1.0.0])
GLINT_SPARE_CORE
AC_CONFIG_AUX_DIR([.aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_SRCDIR([core/include/glint/plugin.h])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

: "${CFLAGS=-O3 -g1}"
AC_PROG_CC
AC_PROG_LN_S
AM_PROG_AR
AC_OPENMP
LT_INIT([disable-static dlopen])

AC_SEARCH_LIBS([cos], [m])
PKG_CHECK_MODULES([PACKAGES], [libcjson mpfr lapacke libxxhash nlopt])
GLINT_REQUIRE([ltdl.h], [ltdl], [lt_dlopen], [libltdl-dev])
GLINT_REQUIRE([suitesparse/klu.h], [klu], [klu_l_factor], [libsuitesparse-dev])
PKG_INSTALLDIR

dnl The kernels are compiled for each instruction set, and one is chosen at run time.
AS_CASE([$host_cpu], [x86_64], [
    AC_SUBST([AVX2_CFLAGS], ["-mavx2 -mfma"])
    AC_SUBST([AVX512_CFLAGS], ["-mavx512f -mavx512dq -mavx512vl -mfma"])])

AC_ARG_WITH([mpi], [AS_HELP_STRING([--without-mpi], [leave out ensembles on many machines])])
have_mpi=no
AS_IF([test "$with_mpi" != no], [PKG_CHECK_MODULES([MPI], [mpi-c], [have_mpi=yes], [:])])
AS_IF([test "$with_mpi$have_mpi" = yesno], [AC_MSG_ERROR([MPI was not found (Debian: libopenmpi-dev)])])
AM_CONDITIONAL([HAVE_MPI], [test "$have_mpi" = yes])

GLINT_PYTHON

PKG_CHECK_MODULES([CRITERION], [criterion], [],
                  [AC_MSG_WARN([make check needs Criterion (Debian: libcriterion-dev)])])

AC_CONFIG_FILES([Makefile core/glint.pc])
AC_OUTPUT
