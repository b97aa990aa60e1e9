/* What a call from Python costs. python.py does the measuring. */
#include "bench.h"

#include "base/process.h"

#include <stdio.h>
#include <stdlib.h>

void bench_python(scope *s)
{
    const char *python = getenv("PYTHON");
    const char *words[] = {python ? python : "python3", SOURCE_DIR "/tests/bench/python.py"};
    const process_result r = process_run(s, (strings){words, COUNT_OF(words)}, text_new(s));
    if (!r.succeeded)
        fail(s, GLINT_FAILED, "%s failed: %s", words[1], r.errors.bytes);
    printf("%s", r.output.bytes);
}
