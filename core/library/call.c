#include "library/call.h"

#include "algebra/real.h"

glint_status call_attempt(scope *s, void (*job)(void *), void *context, glint_error *error)
{
    glint_error own, *report = error ? error : &own;
    return scope_try(s, job, context, report) ? GLINT_OK : report->status;
}

bool call_create(scope **root, void (*job)(void *), void *context, glint_error *error)
{
    *root = scope_open(NULL, NULL);
    const bool created = *root && call_attempt(*root, job, context, error) == GLINT_OK;
    real_release_thread();
    if (created)
        return true;
    if (!*root && error)
        *error = (glint_error){GLINT_FAILED, "out of memory"};
    scope_close(*root);
    return false;
}

glint_warning public_warning(warning_kind kind, const char *message)
{
    return (glint_warning){warning_traits[kind].name, message, warning_traits[kind].casts_doubt};
}

void warning_list_update(scope *s, warning_list *list, const journal *all)
{
    list->items =
        scope_reserve(s, list->items, &list->capacity, all->count + 1, sizeof *list->items);
    for (size_t i = 0; i < all->count; i++)
        list->items[i] = public_warning(all->entries[i].kind, all->entries[i].message);
}
