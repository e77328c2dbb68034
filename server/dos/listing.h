/*
 * A catalogue in the making, and who uses each sector. Sectors go by their logical numbers.
 *
 * A driver calls listing_begin, tells which sectors are reserved and what the map says, and adds
 * each file with its sectors. From that the listing finds missing and bad sectors, crossed files
 * and maps that disagree, and each file's places, raw form and digest.
 */
#ifndef HUBRING_LISTING_H
#define HUBRING_LISTING_H

#include "dos.h"

enum map_state {
    MAP_UNKNOWN, /* the map cannot be read, or does not reach this far: never free, nor a fault */
    MAP_FREE,
    MAP_USED,
    MAP_SET_ASIDE, /* locked out, or in use with no file to show for it: no fault */
};

struct sector_use {
    const struct hr_sector *sector; /* NULL if it is missing */
    struct place place;
    enum map_state map;
    bool reserved;
    unsigned users;       /* how often live files have it */
    unsigned first, last; /* the indexes of the first and the last of those files */
};

struct claim {
    unsigned n;
    bool holds_data;
};

/* A file's sectors, those that the disk lacks included. */
struct claims {
    struct claim *items;
    size_t count;
};

struct listing {
    const struct driver *driver; /* of the DOS that the disk has */
    const struct disk *disk;
    struct catalogue *catalogue;
    struct layout layout;
    size_t sector_size;
    size_t payload;          /* how many of a data sector's bytes, from the first, are the file's */
    struct sector_use *uses; /* layout_total of them */
    struct claims *claims;   /* one for each of the catalogue's files */
    size_t claim_count;      /* in all */
    void *state;             /* the driver's own, or NULL. It goes to free() */
};

/* Has the driver fill `catalogue`, which the caller frees, after the listing. */
void listing_make(struct listing *listing, enum hr_system system, const struct disk *disk,
                  struct catalogue *catalogue);
void listing_free(struct listing *listing);

/* Says which sectors the disk should have, so that they are checked even with no catalogue. */
void listing_expect(struct listing *listing, struct layout layout, size_t sector_size);
/*
 * Makes the catalogue readable and writable. Unless the driver then sets total_bytes and
 * free_bytes, they count the payloads of sectors that are not reserved, and that are free.
 */
void listing_begin(struct listing *listing, const char *dos, struct layout layout,
                   size_t sector_size, size_t payload);
/* Sets the note: why the disk cannot be listed or, after listing_begin, cannot be written. */
void listing_refuse(struct listing *listing, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* A boot, directory or map sector. A file that has it is crossed, unless it is a system file. */
void listing_reserve(struct listing *listing, unsigned n);
/* Like listing_reserve, it ignores a sector beyond the layout. */
void listing_map(struct listing *listing, unsigned n, enum map_state state);

/*
 * Starts a file, whose numbers are all DOS_NONE. The pointer lasts until the next file. Set
 * `name` and `deleted` at once. `size` cuts the raw form short; left alone, it becomes that of all
 * the data sectors. A deleted file is whole only if its sectors are still there for it.
 */
struct dos_file *listing_add(struct listing *listing, unsigned entry);
/*
 * Adds a data sector to the newest file. False if it is beyond the layout, which breaks the chain.
 */
bool listing_take(struct listing *listing, unsigned n);
/* The same for a sector that holds none of its data: a descriptor, or the rest of a granule. */
bool listing_take_spare(struct listing *listing, unsigned n);
/* Flags the newest file. The message has no subject: "its chain loops". */
void listing_flag(struct listing *listing, enum health health, const char *kind, const char *format,
                  ...) __attribute__((format(printf, 4, 5)));
/* A fault of no one file. `kind` is as in struct dos_fault. */
void listing_fault(struct listing *listing, enum severity severity, const char *kind,
                   const char *format, ...) __attribute__((format(printf, 4, 5)));
/* The same for one that lies in sector `n`. */
void listing_fault_at(struct listing *listing, unsigned n, enum severity severity, const char *kind,
                      const char *message);
/* Adds part of a file's entry to its entry_digest. */
void listing_digest_entry(struct dos_file *file, struct hr_span bytes);

/* A sector's bytes, even if its checksum is bad. Empty if it is missing, or of another size. */
struct hr_span listing_read(const struct listing *listing, unsigned n);
/* It is there, with a good checksum. */
bool listing_is_sound(const struct listing *listing, unsigned n);

/* The rest is for a finished listing. */

/* Free in the map, in no file, not reserved, and sound: a new file may have it. */
bool listing_is_free(const struct listing *listing, unsigned n);
/* Not reserved, and in no live file but this one, so that removing the file frees it. */
bool listing_is_alone(const struct listing *listing, const struct dos_file *file, unsigned n);
const struct claims *listing_claims(const struct listing *listing, const struct dos_file *file);
/* Appends the raw form, with zeros for missing sectors. It ends early where a chain does. */
void listing_gather(const struct listing *listing, const struct dos_file *file,
                    struct hr_writer *raw);
/* The same with the whole of the last sector, where the file ends before that does. */
void listing_gather_sectors(const struct listing *listing, const struct dos_file *file,
                            struct hr_writer *out);

#endif
