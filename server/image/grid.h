/* Files of bare sector data, for jv1, v9t9 and raw. A slot's `at` is the offset of its data. */
#ifndef HUBRING_GRID_H
#define HUBRING_GRID_H

#include "container.h"

#define GRID_SYNTAX "CYLINDERSxHEADSxSECTORSxBYTES"

size_t grid_file_size(const struct grid *grid);
/* The formatted part of the disk, as if every track were like the commonest. */
struct grid grid_of(const struct disk *disk);
/* Sectors that the file is too short for are missing. */
void grid_decode(const struct grid *grid, struct hr_span file, struct reading *reading);

bool grid_fit(const struct fitting *fitting, struct hr_id *id);
void grid_encode(const struct disk *disk, const struct grid *grid, struct hr_writer *file);
void grid_patch(struct patch *patch, const struct slot *slot, const struct hr_sector *sector);

/* The system that has raw files of this size, or HR_OTHER. */
enum hr_system raw_system(size_t size);

#endif
