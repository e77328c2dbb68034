/* What a container is to the rest of this layer. containers.h has the table. */
#ifndef HUBRING_CONTAINER_H
#define HUBRING_CONTAINER_H

#include "containers.h"
#include "decoding.h"

/* How sure a container is that a file is its own. */
enum match {
    MATCH_NONE,
    MATCH_POSSIBLE, /* not without a hint */
    MATCH_SIZE,     /* its usual size, and nothing more */
    MATCH_SIGN,     /* a size that it can have, and a few bytes that are right */
    MATCH_LIKELY,   /* the content looks right */
    MATCH_SURE,     /* a magic number, or a structure that chance does not make */
};

/* Tracks that are all alike, which is all that a file of bare sector data can describe. */
struct grid {
    unsigned cylinders, heads, sectors;
    unsigned first; /* the lowest sector number */
    uint8_t size;   /* as in an ID */
    bool double_density;
    bool out_and_back;        /* all of side 0, then side 1 from the innermost cylinder outwards */
    bool doubled;             /* the file has every track twice */
    unsigned interleave;      /* positions from one sector to the next; 0 is as 1 */
    unsigned marked_cylinder; /* whose sectors have the mark FA; 0 for none */
};

/* A track that is being fitted into a container, sector by sector. */
struct fitting {
    struct grid grid;  /* if the container has one */
    size_t revolution; /* likewise: the time that a track may take, as ibm.h counts it */
    unsigned cylinder, head;
    size_t total;       /* sectors kept so far, of the whole disk */
    struct hr_id first; /* of them all, if there are any */
    unsigned count;     /* sectors kept of this track */
    struct hr_sector kept[TRACK_MAX_SECTORS];
};

/* A file at the end of a writer, in which sectors are being overwritten. */
struct patch {
    struct hr_writer *writer;
    size_t start;
    bool dry;     /* write nothing */
    bool differs; /* some byte was not already as asked */
};

struct hr_span patch_file(const struct patch *patch);
/* The bytes may pass the file's end, but not start beyond it: then nothing is written. */
void patch_put(struct patch *patch, size_t offset, struct hr_span bytes);

struct container {
    const char *name, *description;
    const char *extension;  /* that an export gets */
    const char *extensions; /* that its files may have, parted by spaces */
    /* Where one system's emulators expect another. */
    struct {
        enum hr_system system;
        const char *extension;
    } other_extension;
    const char *takes;     /* ends the sentence "it holds only ..." */
    enum hr_system system; /* the one that it is made for, or HR_OTHER for any */
    /* A system that cannot use it. `why` is NULL if there is none. */
    struct {
        enum hr_system system;
        const char *why;
    } unfit;
    /* Its write-protect byte. The two values are the same if it has none. */
    struct {
        size_t at;
        uint8_t protected, writable;
        bool any_other_protects; /* and not only `protected` */
    } protect;

    enum match (*identify)(struct hr_span file, const struct image_hints *hints);
    /* Takes any bytes, whatever `identify` said. The message need not name the container. */
    enum status (*decode)(struct hr_span file, const struct image_hints *hints,
                          struct decoding *decoding, struct error *error);

    /* For bare sector data, which keeps no order: the grid that this disk would be given. */
    struct grid (*grid)(const struct disk *disk);
    /* For tracks of one length: the length that this disk would be given. */
    size_t (*revolution)(const struct disk *disk);
    /* Changes the next sector's ID to what the container can keep. False drops the sector. */
    bool (*fit)(const struct fitting *fitting, struct hr_id *id);
    /* Appends a fresh file. Every sector of the disk fits the grid or revolution of `fitting`. */
    void (*encode)(const struct disk *disk, const struct fitting *fitting, struct hr_writer *file);

    /*
     * A container has one of these two. Neither need check that it kept everything, as the result
     * is decoded again. `patch` overwrites a sector's mark, data and checksum where they are.
     * `rewrite`, for files that change their length, appends `old` with the disk's sectors in it.
     */
    void (*patch)(struct patch *patch, const struct slot *slot, const struct hr_sector *sector);
    bool (*rewrite)(struct hr_span old, const struct disk *disk, struct hr_writer *file);
    /* Its bytes depend on the compressor, so a shell has to keep them all. */
    bool deflated;
};

/* On success, the caller frees `decoding`. */
enum status container_read(const struct container *container, struct hr_span file,
                           const struct image_hints *hints, struct decoding *decoding,
                           struct error *error);
bool container_is_protected(const struct container *container, struct hr_span file);
/* Decodes a file known to be a state of `disk`. On success, the caller frees `decoding`. */
bool container_read_back(const struct container *container, struct hr_span file,
                         const struct disk *disk, struct decoding *decoding);
/* Appends a fresh file of whatever the container can keep. */
void container_write(const struct container *container, const struct disk *disk,
                     struct hr_writer *file);

/* True if the IDs agree in all that no sector write can change. */
bool same_id_field(struct hr_id a, struct hr_id b);
bool file_has_magic(struct hr_span file, const char *magic);

#endif
