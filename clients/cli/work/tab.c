/*
 * Some containers have a write-protect flag of their own, which emulators obey. An import makes it
 * the disk's tab, but the image keeps it when the tab comes off.
 */
#include <string.h>

#include "copy.h"

static const struct flag {
    const char *container;
    size_t offset;
    uint8_t guarded, writable;
} flags[] = {
    {"dmk", 0, 0xFF, 0x00},
    {"jv3", 2901 * 3, 0x00, 0xFF}, /* after the first block of sector headers */
    {"hfe", 20, 0x00, 0xFF},
};

bool clear_own_tab(const char *container, struct hr_writer *image)
{
    for (const struct flag *flag = flags; flag < flags + HR_COUNT(flags); flag++) {
        if (strcmp(flag->container, container) != 0 || flag->offset >= image->size ||
            image->data[flag->offset] != flag->guarded)
            continue;
        image->data[flag->offset] = flag->writable;
        return true;
    }
    return false;
}
