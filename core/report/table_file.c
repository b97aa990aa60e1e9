#include "report/table_file.h"

#include "base/console.h"
#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <pthread.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>
#include <xxhash.h>

enum { NPY_HEADER_SIZE = 128, BUFFER_SIZE = 1 << 16, TAIL_SIZE = 4096 };

struct table_file {
    scope *scope;
    const char *path;
    int descriptor;
    bool npy, regular, in_row;
    size_t columns;
    int64_t written; /* bytes */
    text pending;
    pthread_mutex_t busy; /* with a row or a write; table_file_rescue waits for it */
};

_Noreturn static void fail_to_write(const table_file *t)
{
    const int cause = errno;
    if (t->regular && ftruncate(t->descriptor, t->written))
        warn(t->scope, NOTE_MACHINE, "the last row of %s may be cut short", t->path);
    fail(t->scope, GLINT_FAILED, "cannot write %s: %s", t->path, strerror(cause));
}

/* Version 1.0 of the format. The header has a fixed size, so that the count of rows can grow. */
static bool write_npy_header(const table_file *t)
{
    char header[NPY_HEADER_SIZE] = "\x93NUMPY\1\0\x76";
    const int64_t rows = (t->written - NPY_HEADER_SIZE) / (int64_t)(t->columns * sizeof(double));
    const size_t used =
        10 + format_into(header + 10, sizeof header - 10,
                         "{'descr': '%cf8', 'fortran_order': False, 'shape': (%" PRId64 ", %zu), }",
                         __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '>' : '<', rows, t->columns);
    memset(header + used, ' ', sizeof header - used);
    header[sizeof header - 1] = '\n';
    return pwrite(t->descriptor, header, sizeof header, 0) == sizeof header;
}

static bool write_pending(table_file *t)
{
    if (!t->pending.length)
        return true;
    if (!file_write_all(t->descriptor, t->pending.bytes, t->pending.length))
        return false;
    t->written += (int64_t)t->pending.length;
    t->pending.length = 0;
    return !t->npy || write_npy_header(t);
}

void table_file_flush(table_file *t)
{
    pthread_mutex_lock(&t->busy);
    const bool written = write_pending(t);
    pthread_mutex_unlock(&t->busy);
    if (!written)
        fail_to_write(t);
}

bool table_file_rescue(table_file *t)
{
    const struct timespec patience = {.tv_sec = time(NULL) + 5};
    return !pthread_mutex_timedlock(&t->busy, &patience) && !t->in_row && write_pending(t);
}

static uint64_t tail_hash(const table_file *t)
{
    char tail[TAIL_SIZE];
    const int64_t start = MAXIMUM(t->written - TAIL_SIZE, t->npy ? NPY_HEADER_SIZE : 0);
    const ssize_t count =
        t->regular ? pread(t->descriptor, tail, (size_t)(t->written - start), start) : 0;
    return XXH64(tail, count > 0 ? (size_t)count : 0, 0);
}

void table_file_save(archive *a, table_file *t)
{
    table_file_flush(t);
    if (t->regular && fdatasync(t->descriptor))
        fail_to_write(t);
    if (t->regular)
        file_sync_name(t->scope, t->path);
    uint64_t position[] = {(uint64_t)t->written, tail_hash(t)};
    ARCHIVE(a, "output.position", position);
}

static void go_back(table_file *t, archive *a)
{
    uint64_t position[2];
    ARCHIVE(a, "output.position", position);
    archive_require(a, position[0] < INT64_MAX / 2 && (!t->npy || position[0] >= NPY_HEADER_SIZE),
                    "output.position");
    t->written = (int64_t)position[0];
    if (!t->regular)
        return;
    if (lseek(t->descriptor, 0, SEEK_END) < t->written || tail_hash(t) != position[1])
        refuse(t->scope,
               "%s has changed since the checkpoint; give -o a new name, for the remaining rows",
               t->path);
    if (t->npy && !write_npy_header(t))
        fail_to_write(t);
    if (ftruncate(t->descriptor, t->written) || lseek(t->descriptor, 0, SEEK_END) < 0)
        fail_to_write(t);
}

static void begin(table_file *t, strings columns)
{
    if (t->npy) {
        text_append(&t->pending, (char[NPY_HEADER_SIZE]){0}, NPY_HEADER_SIZE);
    } else {
        for (size_t i = 0; i < columns.count; i++)
            table_file_add_text(t, columns.items[i], 0);
        table_file_end_row(t);
    }
    table_file_flush(t);
}

/* Two writers would mix their rows. A file system that has no locks goes without the check. */
static void claim(table_file *t, bool afresh)
{
    if (flock(t->descriptor, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK)
        refuse(t->scope,
               "another process is writing %s; give each its own output (of the commands, only "
               "'ensemble' shares its work among a launcher's ranks)",
               t->path);
    if (afresh && ftruncate(t->descriptor, 0))
        fail_to_write(t);
}

void require_distinct_columns(scope *s, strings columns)
{
    const char *repeated = strings_repeated(s, columns);
    if (repeated)
        refuse(s, "two columns of the output would be called %s; rename one in the problem",
               repeated);
}

table_file *table_file_open(scope *s, const char *path, strings columns, archive *restored)
{
    table_file *t = NEW(s, table_file, 1);
    *t = (table_file){s,
                      "standard output",
                      console_descriptor(),
                      text_ends_with(path, ".npy"),
                      .columns = columns.count,
                      .pending = text_new(s),
                      .busy = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP};
    if (!t->npy)
        require_distinct_columns(s, columns);
    if (strcmp(path, "-") != 0) {
        struct stat status;
        t->path = path;
        t->regular = stat(path, &status) || S_ISREG(status.st_mode);
        t->descriptor = open(
            path, (t->regular ? O_RDWR : O_WRONLY) | O_CLOEXEC | (restored ? 0 : O_CREAT), 0666);
        if (t->descriptor < 0)
            refuse(s, "cannot open %s: %s%s", path, strerror(errno),
                   restored ? "; give -o a new name, for the remaining rows" : "");
        file_close_later(s, t->descriptor);
    }
    if (t->regular)
        claim(t, !restored);
    if (restored)
        go_back(t, restored);
    else
        begin(t, columns);
    return t;
}

static void begin_cell(table_file *t)
{
    if (!t->in_row)
        pthread_mutex_lock(&t->busy);
    else if (!t->npy)
        text_append(&t->pending, ",", 1);
    t->in_row = true;
}

void table_file_add_numbers(table_file *t, const double *values, size_t count)
{
    if (t->npy) {
        begin_cell(t);
        text_append(&t->pending, values, count * sizeof *values);
    }
    for (size_t i = 0; !t->npy && i < count; i++) {
        const numeral number = format_double(values[i]);
        begin_cell(t);
        text_append(&t->pending, number.text, strlen(number.text));
    }
}

/* An apostrophe keeps a spreadsheet from taking the text for a formula. */
void table_file_add_text(table_file *t, const char *string, double code)
{
    if (t->npy) {
        table_file_add_numbers(t, &code, 1);
        return;
    }
    const bool quoted = strpbrk(string, ",;\"\t\r\n");
    begin_cell(t);
    text_append(&t->pending, "\"", quoted);
    text_append(&t->pending, "'", *string && strchr("=+-@\t\r", *string));
    for (const char *c = string; *c; c++) {
        text_append(&t->pending, c, 1);
        text_append(&t->pending, "\"", *c == '"');
    }
    text_append(&t->pending, "\"", quoted);
}

void table_file_end_row(table_file *t)
{
    text_append(&t->pending, "\n", !t->npy);
    t->in_row = false;
    pthread_mutex_unlock(&t->busy);
    if (t->pending.length >= BUFFER_SIZE)
        table_file_flush(t);
}
