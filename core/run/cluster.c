#include "run/cluster.h"

#include "base/file.h"
#include "base/module.h"
#include "base/search.h"
#include "folders.h"

#include <stdlib.h>

static bool counts_several(const char *variable)
{
    const char *value = getenv(variable);
    return value && strtol(value, NULL, 10) > 1;
}

cluster cluster_join(scope *s)
{
    cluster c = {0, 1, NULL};
    if (!counts_several("OMPI_COMM_WORLD_SIZE") && !counts_several("PMI_SIZE") &&
        !(getenv("PMIX_RANK") && counts_several("SLURM_STEP_NUM_TASKS")))
        return c;
    const char *path = text_of(s, "%s/mpi.so", shipped_folder(s, "modules", MODULE_DIR));
    if (!file_exists(path))
        refuse(s, "this glint was built without MPI, so every rank would run all the orbits; "
                  "install MPI (Debian: libopenmpi-dev), and build it again");
    c.table = module_symbol(s, path, "glint_cluster_table");
    if (!c.table || !c.table->join(&c.rank, &c.size))
        fail(s, GLINT_FAILED, "MPI cannot start with support for threads");
    if (c.size == 1)
        refuse(s, "the launcher does not belong to the MPI that glint was built with");
    return c;
}

void cluster_leave(const cluster *c)
{
    if (c->table)
        c->table->leave();
}
