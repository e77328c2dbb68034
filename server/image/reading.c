#include "reading.h"

#include "alloc.h"

void reading_init(struct reading *reading)
{
    *reading = (struct reading){.data = buffer_new()};
    disk_reshape(&reading->disk, 1, 1);
}

void reading_free(struct reading *reading)
{
    disk_free(&reading->disk);
    free(reading->slots);
    reading->slots = NULL;
    buffer_free(&reading->data);
}

void reading_grow(struct reading *reading, unsigned cylinders, unsigned heads)
{
    struct disk *disk = &reading->disk;
    if (cylinders > DISK_MAX_CYLINDERS || heads > DISK_MAX_HEADS)
        reading->too_large = true;
    else
        disk_reshape(disk, cylinders > disk->cylinders ? cylinders : disk->cylinders,
                     heads > disk->heads ? heads : disk->heads);
}

void reading_add(struct reading *reading, unsigned cylinder, unsigned head, struct slot slot,
                 struct hr_span data)
{
    reading_grow(reading, cylinder + 1, head + 1);
    if (reading->too_large)
        return;
    uint8_t *count = &reading->counts[cylinder][head];
    size_t size = hr_data_size(slot.id);
    reading->size += (*count ? 0 : sizeof(struct track)) + sizeof(struct hr_sector) + size;
    reading->too_large = *count == TRACK_MAX_SECTORS || reading->size > DISK_MAX_SIZE;
    if (reading->too_large)
        return;

    slot.place = (struct place){(uint8_t)cylinder, (uint8_t)head, (*count)++};
    reading->slots = xgrow(reading->slots, reading->count, sizeof slot);
    reading->slots[reading->count++] = slot;
    if (data.size > size)
        data.size = size;
    hr_put_span(&reading->data, data);
    hr_put_fill(&reading->data, 0, size - data.size);
}

void reading_finish(struct reading *reading)
{
    struct disk *disk = &reading->disk;
    size_t starts[DISK_MAX_CYLINDERS][DISK_MAX_HEADS] = {{0}};
    size_t start = 0;
    for (unsigned cylinder = 0; cylinder < disk->cylinders; cylinder++) {
        for (unsigned head = 0; head < disk->heads; head++) {
            starts[cylinder][head] = start;
            start += reading->counts[cylinder][head];
        }
    }

    struct hr_sector *sectors = xcalloc(reading->count, sizeof *sectors);
    struct hr_reader data = hr_reader_at(hr_written(&reading->data), 0);
    for (size_t i = 0; i < reading->count; i++) {
        const struct slot *slot = &reading->slots[i];
        sectors[starts[slot->place.cylinder][slot->place.head] + slot->place.position] =
            (struct hr_sector){slot->id, hr_get_span(&data, hr_data_size(slot->id)).data};
    }
    for (unsigned cylinder = 0; cylinder < disk->cylinders; cylinder++)
        for (unsigned head = 0; head < disk->heads; head++)
            disk_format(disk, cylinder, head, &sectors[starts[cylinder][head]],
                        reading->counts[cylinder][head]);
    free(sectors);
    buffer_free(&reading->data);
}
