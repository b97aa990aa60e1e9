# GLINT_REQUIRE(HEADER, LIBRARY, FUNCTION, DEBIAN-PACKAGE)
# For a library with no pkg-config file. Adds it to PACKAGES_LIBS, so that plugins do not link to it.
AC_DEFUN([GLINT_REQUIRE], [
    AC_CHECK_HEADER([$1], [], [AC_MSG_ERROR([$1 was not found (Debian: $4)])])
    AC_CHECK_LIB([$2], [$3], [PACKAGES_LIBS="$PACKAGES_LIBS -l$2"],
                 [AC_MSG_ERROR([lib$2 was not found (Debian: $4)])])
])

# GLINT_SPARE_CORE
# configure removes core dumps after each test, and stumbles over our folder of that name.
AC_DEFUN([GLINT_SPARE_CORE], [
rm () {
    for word; do
        shift
        test "$word" = core || set -- "$[@]" "$word"
    done
    command rm "$[@]"
}
])

# GLINT_PYTHON
# Sets PYTHON, to one with NumPy if there is any, and pythondir, to a folder under the prefix that
# it searches if there is any. Automake's own macro misses Debian's dist-packages.
AC_DEFUN([GLINT_PYTHON], [
    AC_ARG_VAR([PYTHON], [the Python for which the package is installed, or "no"])
    AC_ARG_VAR([pythondir], [the folder in which the Python package is installed])
    AC_MSG_CHECKING([for Python 3.9 or later])
    for module in numpy sys; do
        for candidate in python3 /usr/bin/python3; do
            AS_IF([test -z "$PYTHON" &&
                   $candidate -c "import sys, $module; sys.exit(sys.hexversion < 0x3090000)" 2>/dev/null],
                  [PYTHON=`command -v $candidate`])
        done
    done
    AC_MSG_RESULT([${PYTHON:=no}])
    AS_IF([test "$PYTHON" != no && test -z "$pythondir"], [
        glint_prefix=$prefix
        test "$prefix" != NONE || glint_prefix=$ac_default_prefix
        pythondir='${prefix}'/`"$PYTHON" -c '
import os, site, sys
searched = (os.path.relpath(path, sys.argv[[1]] or "/") for path in site.getsitepackages())
print(next((path for path in searched if path.startswith("lib")),
           "lib/python%d.%d/site-packages" % sys.version_info[[:2]]))' "$glint_prefix"` ||
            AC_MSG_ERROR([$PYTHON does not run])])
    AM_CONDITIONAL([HAVE_PYTHON], [test "$PYTHON" != no])
])
