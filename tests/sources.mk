tests_suite_SOURCES = \
    tests/support/brouwer.c tests/support/brouwer.h
