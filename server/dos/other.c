/* A disk of any other system: sectors, and no files. */
#include "driver.h"

static enum bid probe(const struct disk *disk)
{
    (void)disk;
    return BID_NONE;
}

static void survey(const struct disk *disk, struct survey *result)
{
    (void)disk;
    (void)result;
}

static void list(struct listing *listing)
{
    listing_refuse(listing, "its file system is not one that Hubring knows");
}

const struct driver other_driver = {
    .title = "Another system",
    .probe = probe,
    .survey = survey,
    .list = list,
};
