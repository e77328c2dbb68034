#include "libarchive.h"

#include "loader.h"

struct libarchive libarchive;

#define SYMBOL(name) {"archive_" #name, &libarchive.name},

enum status libarchive_load(struct error *error)
{
    static const struct symbol symbols[] = {LIBARCHIVE_FUNCTIONS(SYMBOL){0}};
    static struct loader loader = {"libarchive.so.13", symbols, .lock = PTHREAD_MUTEX_INITIALIZER};
    const char *failure = loader_load(&loader);
    if (failure)
        return FAIL(error, STATUS_IO_ERROR, "the server cannot load libarchive: %s", failure);
    return STATUS_OK;
}
