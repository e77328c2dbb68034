/* The image file that an emulator, or a drive emulator such as the Gotek, loads. */
#ifndef HUBRING_EMULATOR_H
#define HUBRING_EMULATOR_H

#include "image.h"

struct emulator {
    const char *name, *title;
};

/* The emulators in turn, and NULL after the last. */
const struct emulator *emulator_at(size_t index);
/* By name, whatever its case. Otherwise STATUS_BAD_REQUEST, with a list of the names. */
enum status emulator_find(const char *name, const struct emulator **emulator, struct error *error);
bool emulator_runs(const struct emulator *emulator, enum hr_system system);

struct emulator_file {
    const struct container *container;
    bool afresh; /* make it with emulator_encode, and not in the shell that it was imported in */
    unsigned least_cylinders, least_heads;
    const char *remark; /* for the user, or NULL */
};

/*
 * The best file for a disk whose container is `own`; in `wanted`, unless that is NULL. STATUS_LOSSY
 * fills `file` too, and names what would go. STATUS_UNSUPPORTED says why there is none.
 */
enum status emulator_choose(const struct emulator *emulator, const struct disk *disk,
                            enum hr_system system, const struct container *own,
                            const struct container *wanted, struct emulator_file *file,
                            struct error *error);
/* Appends the file, with whatever losses emulator_choose named. */
enum status emulator_encode(const struct emulator_file *choice, const struct disk *disk,
                            enum hr_system system, struct hr_writer *file, struct error *error);

#endif
