#include "unsaved.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define EXTENSION ".dsk"

static bool write_image(struct machine *machine, unsigned unit, const char *folder)
{
    static uint8_t image[HUBRING_DI40_MAX_IMAGE];
    size_t size = hubring_di40_image(machine->di40, unit, image);
    char path[MESSAGE_SIZE];
    snprintf(path, sizeof path, "%s/unsaved-XXXXXX" EXTENSION, folder);
    int file = mkstemps(path, sizeof EXTENSION - 1);
    bool written = file >= 0 && write(file, image, size) == (ssize_t)size && fsync(file) == 0;
    if (written)
        machine_say(machine, "drive %u: the disk with its unsaved writes is in %s", unit, path);
    else
        machine_say(machine, "drive %u: cannot write %s: %s", unit, path, strerror(errno));
    if (file >= 0)
        close(file);
    return written;
}

static bool keep(struct machine *machine, unsigned unit)
{
    return write_image(machine, unit, ".") || write_image(machine, unit, P_tmpdir);
}

/* After a failure the disk stays in its drive, for keep_unsaved to try once more. */
void keep_stranded(struct machine *machine)
{
    for (unsigned unit = 1; unit <= HUBRING_DI40_UNITS && !machine->keep_failed; unit++) {
        unsigned flags = hubring_di40_drive(machine->di40, unit)->flags;
        if (!(flags & HUBRING_DI40_STRANDED) || flags & HUBRING_DI40_SELECTED)
            continue;
        machine->keep_failed = !keep(machine, unit);
        if (!machine->keep_failed)
            hubring_di40_discard(machine->di40, unit);
    }
}

bool keep_unsaved(struct machine *machine)
{
    if (hubring_di40_flush(machine->di40) == HUBRING_OK)
        return true;
    for (unsigned unit = 1; unit <= HUBRING_DI40_UNITS; unit++) {
        if (hubring_di40_drive(machine->di40, unit)->flags & HUBRING_DI40_UNSAVED)
            keep(machine, unit);
    }
    return false;
}
