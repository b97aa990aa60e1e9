#include "solver/state.h"

#include "base/format.h"

typedef struct creation {
    solver_state head;
    size_t size;
    void (*prepare)(void *state);
    solver_state *state;
} creation;

static void create(void *context)
{
    creation *c = context;
    c->state = scope_allocate(c->head.scope, 1, c->size);
    *c->state = c->head;
    c->prepare(c->state);
}

void *solver_state_new(const glint_system *system, size_t size, void (*prepare)(void *state),
                       char *message, size_t message_size)
{
    creation c = {{scope_open(NULL, NULL), system, system->instance->dim, 0}, size, prepare, NULL};
    for (size_t b = 0; b < system->block_count; b++)
        c.head.most_stages = MAXIMUM(c.head.most_stages, system->blocks[b]->stages);
    glint_error error = {GLINT_FAILED, "out of memory"};
    if (c.head.scope && scope_try(c.head.scope, create, &c, &error))
        return c.state;
    format_into(message, message_size, "%s", error.message);
    scope_close(c.head.scope);
    return NULL;
}

void solver_state_free(void *state)
{
    scope_close(((solver_state *)state)->scope);
}
