/* A disk of any other system: sectors, and no files. */
#include "driver.h"

static enum bid probe(const struct disk *disk)
{
    (void)disk;
    return BID_NONE;
}

static void scan(const struct disk *disk, struct directory_scan *result)
{
    (void)disk;
    (void)result;
}

static void list(struct listing *listing)
{
    listing_refuse(listing, "its file system is not one that Hubring knows");
}

const struct driver other_driver = {
    .second = &cpm_driver, /* a library of format 1 has its CP/M disks under this system */
    .probe = probe,
    .scan = scan,
    .list = list,
};
