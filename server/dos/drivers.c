/* Each system's driver, and what needs no catalogue. */
#include "dos.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <zlib.h>

#include "driver.h"
#include "text.h"

#define X(constant, name, ...) extern const struct driver name##_driver;
HR_SYSTEMS(X)
#undef X

static const struct driver *const drivers[] = {
#define X(constant, name, ...) &name##_driver,
    HR_SYSTEMS(X)
#undef X
};

const struct driver *driver_for(enum hr_system system)
{
    return drivers[system < HR_SYSTEM_COUNT ? system : HR_OTHER];
}

const struct driver *driver_of(enum hr_system system, const struct disk *disk)
{
    const struct driver *usual = driver_for(system), *second = usual->second;
    bool is_second = second && second->probe(disk) == BID_SURE && usual->probe(disk) != BID_SURE;
    return is_second ? second : usual;
}

/* HR_OTHER can list a disk that is there already, but does not bid for a new one. */
static enum bid bid_of(enum hr_system system, const struct disk *disk)
{
    return (system == HR_OTHER ? driver_for(system) : driver_of(system, disk))->probe(disk);
}

enum status dos_find_system(const char *name, enum hr_system *system, struct error *error)
{
    char choices[DOS_TEXT_SIZE] = "";
    for (enum hr_system each = HR_OTHER; each < HR_SYSTEM_COUNT; each++) {
        if (strcasecmp(name, hr_system_name(each)) == 0) {
            *system = each;
            return STATUS_OK;
        }
        text_append(choices, sizeof choices, ", ", "%s", hr_system_name(each));
    }
    return FAIL(error, STATUS_BAD_REQUEST, "there is no system \"%.40s\": choose from %s", name,
                choices);
}

enum hr_system dos_detect(const struct disk *disk, enum hr_system implied)
{
    /* A mere format counts only where the container suggests nothing. */
    enum hr_system best = implied;
    enum bid to_beat = bid_of(implied, disk);
    if (implied != HR_OTHER && to_beat < BID_FORMAT)
        to_beat = BID_FORMAT;
    for (enum hr_system each = HR_OTHER; each < HR_SYSTEM_COUNT && to_beat < BID_SURE; each++) {
        enum bid bid = bid_of(each, disk);
        if (bid > to_beat) {
            best = each;
            to_beat = bid;
        }
    }
    return best;
}

void dos_scan(enum hr_system system, const struct disk *disk, struct directory_scan *scan)
{
    /* As driver_of would choose, but the second's scan stands for its probe. */
    const struct driver *usual = driver_for(system);
    if (usual->second) {
        memset(scan, 0, sizeof *scan);
        usual->second->scan(disk, scan);
        if (scan->readable && usual->probe(disk) != BID_SURE)
            return;
    }
    memset(scan, 0, sizeof *scan);
    usual->scan(disk, scan);
}

void scan_watch(struct directory_scan *scan, unsigned n)
{
    if (n >= layout_total(&scan->layout))
        return;
    unsigned cylinder = layout_address(&scan->layout, n).cylinder;
    if (cylinder < DISK_MAX_CYLINDERS)
        scan->watched[cylinder] = true;
}

void scan_add(struct directory_scan *scan, struct hr_span name)
{
    if (scan->count < SCAN_MAX_FILES)
        scan->names[scan->count++] = (uint32_t)crc32_z(0, name.data, name.size);
}

const struct dos_geometry *dos_geometry_at(enum hr_system system, size_t index)
{
    const struct driver *driver = driver_for(system);
    return driver->geometry_at ? driver->geometry_at(index) : NULL;
}

/* "DSDD" and "ds-dd-40" both name "ds-dd-40". */
static bool names_geometry(const char *text, const char *name)
{
    for (;; text++, name++) {
        text += strspn(text, "-/ ");
        name += *name == '-';
        if (!*text)
            return !*name || (isdigit((uint8_t)*name) && name[-1] == '-');
        if (tolower((uint8_t)*text) != *name)
            return false;
    }
}

enum status dos_format(enum hr_system system, const char *geometry, const char *volume,
                       struct disk *disk, struct error *error)
{
    char choices[2 * DOS_TEXT_SIZE] = "";
    const struct dos_geometry *each;
    for (size_t i = 0; (each = dos_geometry_at(system, i)); i++) {
        if (!geometry || !*geometry || names_geometry(geometry, each->name)) {
            driver_for(system)->format(i, volume ? volume : "", disk);
            return STATUS_OK;
        }
        text_append(choices, sizeof choices, ", ", "%s", each->name);
    }
    if (!*choices)
        return FAIL(error, STATUS_UNSUPPORTED,
                    "a disk of an unknown system cannot be formatted: import a blank one");
    return FAIL(error, STATUS_BAD_REQUEST, "%s has no geometry \"%.40s\": choose from %s",
                hr_system_name(system), geometry, choices);
}
