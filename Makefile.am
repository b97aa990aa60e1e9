ACLOCAL_AMFLAGS = -I m4

WARNINGS = -Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
    -Wformat=2 -Wundef -Wvla -Wno-missing-field-initializers
HOST_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/core -I$(srcdir)/core/include $(PACKAGES_CFLAGS)
HOST_CFLAGS = -std=c11 -ffp-contract=off -fno-math-errno -fno-semantic-interposition -pthread \
    $(OPENMP_CFLAGS) $(WARNINGS)

methoddir = $(pkgdatadir)/methods
problemdir = $(pkglibdir)/problems
solverdir = $(pkglibdir)/solvers

EXTRA_DIST = README.md bootstrap docs methods
CLEANFILES =

include core/local.mk
include core/python/local.mk
include plugins/local.mk
include tests/local.mk

install-data-local: $(PYTHON_INSTALL)
	$(MKDIR_P) "$(DESTDIR)$(methoddir)"
	$(INSTALL_DATA) $(srcdir)/methods/*.json "$(DESTDIR)$(methoddir)"

uninstall-local: $(PYTHON_UNINSTALL)
	for file in $(srcdir)/methods/*.json; do rm -f "$(DESTDIR)$(methoddir)/$${file##*/}"; done

# A program that finds this folder beside itself uses it in place of the installed ones.
all-local: glint-uninstalled/methods
glint-uninstalled/methods:
	$(AM_V_GEN)rm -rf glint-uninstalled && $(MKDIR_P) glint-uninstalled && \
	cd glint-uninstalled && \
	case '$(srcdir)' in /*) source='$(srcdir)';; *) source='../$(srcdir)';; esac && \
	$(LN_S) ../plugins/problems/$(objdir) problems && \
	$(LN_S) ../plugins/solvers/$(objdir) solvers && \
	$(LN_S) ../core/ensemble/$(objdir) modules && \
	$(LN_S) "$$source/core/include" include && \
	$(LN_S) "$$source/methods" methods
objdir = .libs

clean-local:
	rm -rf glint-uninstalled paper fuzzing mypy.cache sanitize.build coverage.build
