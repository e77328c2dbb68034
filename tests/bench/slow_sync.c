/* Preloaded into the daemon, this makes every sync take 50 ms longer. */
#include <dlfcn.h>
#include <unistd.h>

enum {
    DELAY = 50 * 1000 /* microseconds */
};

static int after_delay(const char *name, int descriptor)
{
    int (*sync_file)(int);
    *(void **)&sync_file = dlsym(RTLD_NEXT, name);
    usleep(DELAY);
    return sync_file(descriptor);
}

int fsync(int fd)
{
    return after_delay("fsync", fd);
}

int fdatasync(int fildes)
{
    return after_delay("fdatasync", fildes);
}
