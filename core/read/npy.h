/* NumPy's file of one array, in versions 1 to 3. */
#ifndef GLINT_READ_NPY_H
#define GLINT_READ_NPY_H

#include "read/array.h"

/* Also true of an npz archive, so that npy_parse can say what to do with one. */
bool npy_resembles(text content);

/* Takes floats and integers, in any order of bytes and of axes. An array with one axis becomes a
 * column. The fields of a structured array become named columns, with NaN in place of text. */
number_array npy_parse(scope *s, text content);

#endif
