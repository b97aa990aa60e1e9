/* The forms in which `glint optimize` gives its findings. */
#ifndef GLINT_REPORT_OPTIMUM_H
#define GLINT_REPORT_OPTIMUM_H

#include "design/optimum.h"
#include "report/json_write.h"

typedef struct search_record {
    const method_file *family;
    const analysis *given; /* of the family's own member */
    optimum best;
    size_t starts, confirmed,
        agreeing; /* those that led to a member, and to one as good as the best */
} search_record;

text optimum_text(scope *s, const search_record *found);

/* `document` is the best member's file. */
text optimum_json(scope *s, const search_record *found, text document, const journal *warnings);

#endif
