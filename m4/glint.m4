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
