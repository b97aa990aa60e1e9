#include "ensemble/cluster.h"

#include "base/file.h"
#include "base/search.h"
#include "folders.h"
#include "plugin/module.h"

#include <stdlib.h>

static bool counts_several(const char *variable)
{
    const char *value = getenv(variable);
    return value && strtol(value, NULL, 10) > 1;
}

static bool launched(void)
{
    return counts_several("OMPI_COMM_WORLD_SIZE") || counts_several("PMI_SIZE") ||
           (getenv("PMIX_RANK") && counts_several("SLURM_STEP_NUM_TASKS"));
}

long cluster_isolated_task(void)
{
    if (!counts_several("SLURM_STEP_NUM_TASKS") || getenv("OMPI_COMM_WORLD_SIZE") ||
        getenv("PMI_SIZE") || getenv("PMIX_RANK"))
        return -1;
    const char *number = getenv("SLURM_PROCID");
    return number ? strtol(number, NULL, 10) : 0;
}

static const char *module_path(scope *s)
{
    return text_of(s, "%s/mpi.so", shipped_folder(s, "modules", MODULE_DIR));
}

static const cluster_table *load_module(scope *s)
{
    return module_symbol(s, module_path(s), "glint_cluster_table");
}

cluster cluster_join(scope *s)
{
    cluster c = {0, 1, NULL};
    if (!launched())
        return c;
    if (!file_exists(module_path(s)))
        refuse(s, "this glint was built without MPI, so every rank would run all the orbits; "
                  "install MPI (Debian: libopenmpi-dev), and build it again");
    c.table = load_module(s);
    if (!c.table || !c.table->join(&c.rank, &c.size))
        fail(s, GLINT_FAILED, "MPI cannot start with support for threads");
    if (c.size == 1)
        refuse(s, "the launcher does not belong to the MPI that glint was built with");
    return c;
}

void cluster_agree(scope *s, const cluster *c, const job_term *terms, size_t count)
{
    if (!c->table)
        return;
    uint64_t most[MOST_TERMS] = {0}, disputed[MOST_TERMS] = {0};
    for (size_t i = 0; i < count; i++)
        most[i] = terms[i].hash;
    c->table->largest(most);
    for (size_t i = 0; i < count; i++)
        disputed[i] = most[i] != terms[i].hash;
    c->table->largest(disputed);
    strings names = {0};
    for (size_t i = 0; i < count; i++)
        if (disputed[i])
            strings_add(s, &names, terms[i].name);
    if (!names.count)
        return;
    cluster_leave(c);
    refuse(
        s,
        "the ranks do not run the same job: they differ in %s; give all the same command and files",
        text_join(s, names, ", "));
}

void cluster_abort(scope *s, int status)
{
    const cluster_table *table = launched() && file_exists(module_path(s)) ? load_module(s) : NULL;
    if (table)
        table->abort(status);
}

void cluster_leave(const cluster *c)
{
    if (c->table)
        c->table->leave();
}
