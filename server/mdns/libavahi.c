#include "libavahi.h"

#include "loader.h"

struct libavahi libavahi;

#define SYMBOL(name) {"avahi_" #name, &libavahi.name},

const char *libavahi_load(void)
{
    static const struct symbol symbols[] = {LIBAVAHI_FUNCTIONS(SYMBOL){0}};
    static struct loader loader = {"libavahi-client.so.3", symbols,
                                   .lock = PTHREAD_MUTEX_INITIALIZER};
    return loader_load(&loader);
}
