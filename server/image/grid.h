/*
 * Files of bare sector data, for jv1, v9t9 and raw. A slot's `at` is the offset of its data, and
 * `how` the distance to a second copy of that, or 0.
 */
#ifndef HUBRING_GRID_H
#define HUBRING_GRID_H

#include "container.h"

#define GRID_SYNTAX "CYLINDERSxHEADSxSECTORSxBYTES"

size_t grid_file_size(const struct grid *grid);
/* True if the container would give the hints' previous disk a file of this size. */
bool grid_has_previous_size(const struct container *container, struct hr_span file,
                            const struct image_hints *hints);
/* The formatted part of the disk, as if every track were like the commonest. */
struct grid grid_of(const struct disk *disk);
/* Sectors that the file is too short for are missing. */
void grid_decode(const struct grid *grid, struct hr_span file, struct decoding *decoding);

bool grid_fit(const struct fitting *fitting, struct hr_id *id);
void grid_encode(const struct disk *disk, const struct fitting *fitting, struct hr_writer *file);
void grid_patch(struct patch *patch, const struct slot *slot, const struct hr_sector *sector);

/* The system that has raw files of this size, or HR_OTHER. */
enum hr_system raw_system(size_t size);
/* The ways to read a raw file of this size, in turn. False after the last. */
bool raw_choice(size_t size, size_t index, struct image_choice *choice);

#endif
