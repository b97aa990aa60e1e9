PYTHON_PACKAGE = core/python/glint/__init__.py core/python/glint/_library.py \
    core/python/glint/_result.py core/python/glint/_study.py core/python/glint/_symbolic.py \
    core/python/glint/_values.py core/python/glint/py.typed
EXTRA_DIST += $(PYTHON_PACKAGE) core/python/backend.py core/python/pyproject.toml

if HAVE_PYTHON
packagedir = $(pythondir)/glint
package_DATA = $(PYTHON_PACKAGE)
PYTHON_INSTALL = install-python
PYTHON_UNINSTALL = uninstall-python
endif

# The package loads the library that it was installed with.
install-python: install-packageDATA
	printf '%s\n' "$(libdir)" > "$(DESTDIR)$(packagedir)/libdir"
	chmod 644 "$(DESTDIR)$(packagedir)/libdir"

# An empty folder would still be importable.
uninstall-python: uninstall-packageDATA
	rm -rf "$(DESTDIR)$(packagedir)/libdir" "$(DESTDIR)$(packagedir)/__pycache__"
	test ! -d "$(DESTDIR)$(packagedir)" || rmdir "$(DESTDIR)$(packagedir)"

.PHONY: install-python uninstall-python
