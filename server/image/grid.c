#include "grid.h"

static size_t sector_size(const struct grid *grid)
{
    return hr_data_size((struct hr_id){.size = grid->size});
}

/* From one track in the file to the next. */
static size_t track_stride(const struct grid *grid)
{
    return grid->sectors * sector_size(grid) * (grid->doubled ? 2 : 1);
}

size_t grid_file_size(const struct grid *grid)
{
    return (size_t)grid->cylinders * grid->heads * track_stride(grid);
}

bool grid_has_previous_size(const struct container *container, struct hr_span file,
                            const struct image_hints *hints)
{
    if (!container->grid || !hints->previous)
        return false;
    struct grid grid = container->grid(hints->previous);
    return grid_file_size(&grid) == file.size;
}

static bool is_readable(struct hr_id id)
{
    return !(id.flags & (HR_BAD_ID | HR_NO_DATA));
}

/* The longest run of sector numbers that the track has. */
static struct grid grid_of_track(const struct track *track)
{
    const struct hr_sector *numbered[UINT8_MAX + 1] = {NULL};
    for (unsigned i = track->count; i-- > 0;)
        if (is_readable(track->sectors[i].id))
            numbered[track->sectors[i].id.r] = &track->sectors[i];

    struct grid best = {0}, run = {0};
    for (unsigned number = 0; number <= UINT8_MAX; number++) {
        const struct hr_sector *sector = numbered[number];
        if (!sector || sector->id.size != run.size)
            run.sectors = 0;
        if (!sector)
            continue;
        if (run.sectors == 0)
            run = (struct grid){.first = number,
                                .size = sector->id.size,
                                .double_density = sector->id.flags & HR_DOUBLE_DENSITY};
        if (++run.sectors > best.sectors)
            best = run;
    }
    return best;
}

static bool tracks_alike(const struct grid *a, const struct grid *b)
{
    return a->sectors == b->sectors && a->first == b->first && a->size == b->size &&
           a->double_density == b->double_density;
}

struct grid grid_of(const struct disk *disk)
{
    struct grid kinds[DISK_MAX_TRACKS], best = {0};
    unsigned votes[DISK_MAX_TRACKS], count = 0, most = 0, cylinders = 0, heads = 0;
    for (unsigned n = 0; n < disk->cylinders * disk->heads; n++) {
        unsigned cylinder = n / disk->heads, head = n % disk->heads;
        struct grid kind = grid_of_track(disk_track(disk, cylinder, head));
        if (kind.sectors == 0)
            continue;
        cylinders = cylinder + 1;
        heads = head < heads ? heads : head + 1;
        unsigned i = 0;
        while (i < count && !tracks_alike(&kinds[i], &kind))
            i++;
        if (i == count) {
            kinds[count] = kind;
            votes[count++] = 0;
        }
        if (++votes[i] > most) {
            most = votes[i];
            best = kind;
        }
    }
    best.cylinders = cylinders;
    best.heads = heads;
    /* A few odd tracks must not make a file that could never be read again. */
    while (grid_file_size(&best) > DISK_MAX_SIZE)
        best.cylinders--;
    return best;
}

/* Where the file's nth track lies. */
static struct place track_place(const struct grid *grid, unsigned n)
{
    if (!grid->out_and_back)
        return (struct place){(uint8_t)(n / grid->heads), (uint8_t)(n % grid->heads), 0};
    if (n < grid->cylinders)
        return (struct place){(uint8_t)n, 0, 0};
    return (struct place){(uint8_t)(2 * grid->cylinders - 1 - n), 1, 0};
}

static struct hr_id grid_id(const struct grid *grid, unsigned cylinder, unsigned head, unsigned r)
{
    bool marked = grid->marked_cylinder && cylinder == grid->marked_cylinder;
    return (struct hr_id){.c = (uint8_t)cylinder,
                          .h = (uint8_t)head,
                          .r = (uint8_t)r,
                          .size = grid->size,
                          .flags = grid->double_density ? HR_DOUBLE_DENSITY : 0,
                          .mark = marked ? HR_MARK_FA : HR_MARK_DATA};
}

/* Fills `order` with the index of the sector at each position, as a formatter spreads them. */
static void interleave(const struct grid *grid, unsigned *order)
{
    bool taken[TRACK_MAX_SECTORS] = {false};
    unsigned position = 0;
    for (unsigned i = 0; i < grid->sectors; i++) {
        while (taken[position])
            position = (position + 1) % grid->sectors;
        taken[position] = true;
        order[position] = i;
        position = (position + grid->interleave) % grid->sectors;
    }
}

void grid_decode(const struct grid *grid, struct hr_span file, struct decoding *decoding)
{
    unsigned order[TRACK_MAX_SECTORS] = {0};
    interleave(grid, order);
    decoding->doubled = grid->doubled;
    uint32_t to_copy = grid->doubled ? (uint32_t)track_stride(grid) / 2 : 0;
    decoding_grow(decoding, grid->cylinders, grid->heads);
    for (unsigned n = 0; n < grid->cylinders * grid->heads && !decoding->too_large; n++) {
        struct place place = track_place(grid, n);
        for (unsigned position = 0; position < grid->sectors; position++) {
            size_t at = n * track_stride(grid) + order[position] * sector_size(grid);
            struct hr_span data = hr_span_at(file, at, sector_size(grid));
            struct hr_id id =
                grid_id(grid, place.cylinder, place.head, grid->first + order[position]);
            if (data.size)
                decoding_add(decoding, place.cylinder, place.head,
                             (struct slot){.id = id, .at = (uint32_t)at, .how = to_copy}, data);
            else
                decoding_cut_short(decoding, file.size, grid_file_size(grid), place.cylinder,
                                   place.head);
        }
    }
}

bool grid_fit(const struct fitting *fitting, struct hr_id *id)
{
    const struct grid *grid = &fitting->grid;
    if (fitting->cylinder >= grid->cylinders || fitting->head >= grid->heads || !is_readable(*id) ||
        id->size != grid->size || id->r < grid->first || id->r >= grid->first + grid->sectors)
        return false;
    for (unsigned i = 0; i < fitting->count; i++)
        if (fitting->kept[i].id.r == id->r)
            return false;
    *id = grid_id(grid, fitting->cylinder, fitting->head, id->r);
    return true;
}

void grid_encode(const struct disk *disk, const struct fitting *fitting, struct hr_writer *file)
{
    const struct grid *grid = &fitting->grid;
    for (unsigned n = 0; n < grid->cylinders * grid->heads; n++) {
        struct place place = track_place(grid, n);
        for (unsigned r = grid->first; r < grid->first + grid->sectors; r++) {
            const struct hr_sector *sector = disk_find(disk, place.cylinder, place.head, r, NULL);
            if (sector)
                hr_put_span(file, hr_sector_data(sector));
            else
                hr_put_fill(file, 0, sector_size(grid));
        }
    }
}

void grid_patch(struct patch *patch, const struct slot *slot, const struct hr_sector *sector)
{
    patch_put(patch, slot->at, hr_sector_data(sector));
    if (slot->how)
        patch_put(patch, (size_t)slot->at + slot->how, hr_sector_data(sector));
}
