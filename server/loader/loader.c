#include "loader.h"

#include <dlfcn.h>
#include <string.h>

static bool load(const struct loader *loader)
{
    void *library = dlopen(loader->file, RTLD_NOW);
    for (const struct symbol *symbol = loader->symbols; library && symbol->name; symbol++) {
        void *address = dlsym(library, symbol->name);
        if (!address)
            return false;
        memcpy(symbol->variable, &address, sizeof address);
    }
    return library != NULL;
}

const char *loader_load(struct loader *loader)
{
    pthread_mutex_lock(&loader->lock);
    loader->loaded = loader->loaded || load(loader);
    const char *failure = loader->loaded ? NULL : dlerror();
    pthread_mutex_unlock(&loader->lock);
    return failure;
}
