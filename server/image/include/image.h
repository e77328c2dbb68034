/*
 * Image files: a disk in a container.
 *
 * A file holds more than its sectors: headers, gaps, padding and junk. That rest is its *shell*.
 * Encoding a disk into its shell gives back the very file, and after sector writes a file in which
 * only those sectors differ.
 */
#ifndef HUBRING_IMAGE_H
#define HUBRING_IMAGE_H

#include "disk.h"
#include "status.h"

enum {
    IMAGE_MAX_SIZE = 8 * 1024 * 1024,
    IMAGE_WARNING_SIZE = 256,
    IMAGE_MAX_CHOICES = 12,
};

struct container;

/* The containers in turn, and NULL after the last. */
const struct container *container_at(size_t index);
/* By name, whatever its case. Otherwise STATUS_BAD_REQUEST, with a list of the names. */
enum status container_find(const char *name, const struct container **container,
                           struct error *error);
/* "vz", at most 7 characters. */
const char *container_name(const struct container *container);
const char *container_description(const struct container *container);
/* What emulators of that system expect, without the dot: "dsk". */
const char *container_extension(const struct container *container, enum hr_system system);
/* All that its files are called, parted by spaces: "dsk dvz vz". */
const char *container_extensions(const struct container *container);
/* The one that it is made for, or HR_OTHER for any. */
enum hr_system container_system(const struct container *container);
/* Whether its files have a write-protect byte, which emulators obey. */
bool container_can_protect(const struct container *container);
/* Sets that byte of a file to writable. False if there is none, or it was so already. */
bool container_unprotect(const struct container *container, struct hr_writer *file);
/* The system's best containers in turn, and NULL after the last. */
const struct container *container_preferred(enum hr_system system, size_t index);

/*
 * STATUS_OK if the container keeps all of the disk's data, IDs, densities, marks and checksum
 * states; sector order may be lost. STATUS_LOSSY names what would go, and STATUS_UNSUPPORTED says
 * why the container cannot take this kind of disk at all. It encodes nothing, and is quick.
 */
enum status container_holds(const struct container *container, const struct disk *disk,
                            enum hr_system system, struct error *error);
/* `home` if that holds the disk, else the best that does, else NULL. With no `home`, the usual. */
const struct container *container_for(const struct container *home, const struct disk *disk,
                                      enum hr_system system);

/* What is known of a file beyond its bytes. A zeroed struct knows nothing. */
struct image_hints {
    const struct container *container; /* --format */
    const char *geometry;              /* --geometry, which implies `raw` */
    bool has_system;                   /* --system */
    enum hr_system system;
    /*
     * The disk that this file is a new state of, and its container. They settle whatever the bytes
     * leave open, such as a raw file's geometry, or the container of a file that is now blank.
     */
    const struct disk *previous;
    const struct container *previous_container;
    /*
     * Whether that system's DOS finds files on the disk. Where a file's size is all that speaks,
     * this is asked of each way to read it. May be NULL.
     */
    bool (*has_files)(const struct disk *disk, enum hr_system system);
};

struct image {
    const struct container *container;
    struct disk disk;      /* the caller frees it */
    enum hr_system system; /* the hint's, else what the container or size implies, else HR_OTHER */
    bool write_protected;  /* by the container's own flag */
    bool doubled; /* the file has every track twice: an emulator's doing, and no change to a disk */
    bool by_size; /* nothing in the content says that it is a disk */
    char warning[IMAGE_WARNING_SIZE]; /* what a file that is cut short lacks; or empty */
};

/*
 * Finds the container by content. STATUS_BAD_IMAGE says why the file is no disk, STATUS_AMBIGUOUS
 * names the flag that decides, and STATUS_TOO_LARGE the limit. Even then, the image has a
 * `container` if one was found.
 */
enum status image_decode(struct hr_span file, const struct image_hints *hints, struct image *image,
                         struct error *error);

/* One way to read a file whose content does not decide: the hints that make it so. */
struct image_choice {
    const struct container *container;
    enum hr_system system;
    const char *geometry; /* or NULL */
};

/* Gives how many ways there are. None for a file that is plainly something else, such as text. */
size_t image_choices(struct hr_span file, struct image_choice choices[IMAGE_MAX_CHOICES]);

/* Writes the shell of the file that `image` was decoded from. It compresses well. */
void image_put_shell(const struct image *image, struct hr_span file, struct hr_writer *shell);
/* The size of the shell's file, if the disk is still that file's; or else 0. */
size_t image_size_if_unchanged(const struct container *container, struct hr_span shell_start,
                               const struct disk *disk);
/* Both at once, which is quicker. `shell` may be NULL. */
enum status image_decode_with_shell(struct hr_span file, const struct image_hints *hints,
                                    struct image *image, struct hr_writer *shell,
                                    struct error *error);

struct image_target {
    const struct container *container;
    enum hr_system system;
    struct hr_span shell; /* of that container; if empty, or the disk no longer fits it, afresh */
    bool force;           /* accept STATUS_LOSSY */
};

/* Appends the file. It fails as container_holds does, but never for a disk that fits the shell. */
enum status image_encode(const struct disk *disk, const struct image_target *target,
                         struct hr_writer *file, struct error *error);

/*
 * For a file that was exported from `previous` and then changed: gives the sectors of `disk` back
 * whatever `container` could not carry, such as their order, so that only real changes remain.
 * A file that has little in common with `previous` is another disk, and gets no marks or sectors.
 */
void image_carry_over(struct disk *disk, const struct container *container,
                      const struct disk *previous, enum hr_system system);
/*
 * A disk whose `own` container keeps no sector order has none to change. So this gives each track
 * that has the sectors of `previous` their order too.
 */
void image_keep_order(struct disk *disk, const struct container *own, const struct disk *previous);

#endif
