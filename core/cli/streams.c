#include "cli/streams.h"

#include "base/console.h"
#include "base/file.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

static int results = STDOUT_FILENO;

int console_descriptor(void)
{
    return results;
}

/* `open` takes the lowest free number. Writing results to a closed output must still fail. */
void streams_occupy(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            (void)open("/dev/null", stream == STDERR_FILENO ? O_WRONLY : O_RDONLY);
}

void streams_divert(scope *s, options *o)
{
    static const option_id written[] = {OPT_OUTPUT, OPT_PLOT, OPT_COMPLETE, OPT_ADJOINT,
                                        OPT_INVERSE};
    /* A link such as out.svg gives the format by its name, so it must lead where it did. */
    for (size_t i = 0; i < COUNT_OF(written); i++) {
        const char *path = option_text(o, written[i]);
        if (path && strchr(path_name(path), '.') && console_is_at(s, path))
            return;
    }
    const int copy = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    if (copy < 0)
        return;
    results = copy;
    dup2(STDERR_FILENO, STDOUT_FILENO);
    for (size_t i = 0; i < COUNT_OF(written); i++)
        if (option_given(o, written[i]) && console_is_at(s, option_text(o, written[i])))
            option_set(s, o, written[i], console_path(s));
}
