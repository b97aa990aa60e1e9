/* What a name means to the parser, and what was probably meant by one that means nothing. */
#ifndef GLINT_ALGEBRA_LOOKUP_H
#define GLINT_ALGEBRA_LOOKUP_H

#include "algebra/scanner.h"

bool find_word(const parser *p, const char *name, expression *meaning);

/* Where the name stands among the user's functions, or SIZE_MAX. */
size_t own_function(const parser *p, const char *name);

/* For a function's name that `rest` follows in place of a round bracket. */
const char *how_to_call(scope *s, const char *name, bool is_own, const char *rest);

/* What may follow the words "unknown name", or "". */
const char *hint_for_name(scope *s, const char *name, strings known);

_Noreturn void reject_function(const parser *p, const char *start, const char *name);
_Noreturn void reject_name(const parser *p, const char *start, const char *name);

#endif
