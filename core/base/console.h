/* Standard output. */
#ifndef GLINT_BASE_CONSOLE_H
#define GLINT_BASE_CONSOLE_H

#include "base/text.h"

/* Standard output. A program that moves it out of its plugins' way defines this function anew. */
int console_descriptor(void);

/* A path to that descriptor. */
const char *console_path(scope *s);

/* Whether a path means standard output, as /dev/stdout and links to it do. */
bool console_is_at(scope *s, const char *path);

/* Writes to standard output, and fails if it cannot. */
void console_write(scope *s, text content);

#endif
