#include "decoding.h"

#include "alloc.h"
#include "text.h"

void decoding_init(struct decoding *decoding)
{
    *decoding = (struct decoding){.data = buffer_new()};
    disk_reshape(&decoding->disk, 1, 1);
}

void decoding_free(struct decoding *decoding)
{
    disk_free(&decoding->disk);
    free(decoding->slots);
    decoding->slots = NULL;
    buffer_free(&decoding->data);
}

void decoding_grow(struct decoding *decoding, unsigned cylinders, unsigned heads)
{
    struct disk *disk = &decoding->disk;
    if (cylinders > DISK_MAX_CYLINDERS || heads > DISK_MAX_HEADS)
        decoding->too_large = true;
    else
        disk_reshape(disk, cylinders > disk->cylinders ? cylinders : disk->cylinders,
                     heads > disk->heads ? heads : disk->heads);
}

void decoding_add(struct decoding *decoding, unsigned cylinder, unsigned head, struct slot slot,
                  struct hr_span data)
{
    decoding_grow(decoding, cylinder + 1, head + 1);
    if (decoding->too_large)
        return;
    uint8_t *count = &decoding->counts[cylinder][head];
    size_t size = hr_data_size(slot.id);
    decoding->size += (*count ? 0 : sizeof(struct track)) + sizeof(struct hr_sector) + size;
    decoding->too_large = *count == TRACK_MAX_SECTORS || decoding->size > DISK_MAX_SIZE;
    if (decoding->too_large)
        return;

    slot.place = (struct place){(uint8_t)cylinder, (uint8_t)head, (*count)++};
    decoding->slots = xgrow(decoding->slots, decoding->count, sizeof slot);
    decoding->slots[decoding->count++] = slot;
    if (data.size > size)
        data.size = size;
    hr_put_span(&decoding->data, data);
    hr_put_fill(&decoding->data, 0, size - data.size);
}

void decoding_cut_short(struct decoding *decoding, size_t size, size_t whole, unsigned cylinder,
                        unsigned head)
{
    if (!*decoding->warning)
        text_format(decoding->warning, sizeof decoding->warning,
                    "the file is cut short: it has %zu of %zu bytes, and ends in cylinder %u%s",
                    size, whole, cylinder, head ? ", head 1" : "");
}

void decoding_finish(struct decoding *decoding)
{
    struct disk *disk = &decoding->disk;
    size_t starts[DISK_MAX_CYLINDERS][DISK_MAX_HEADS] = {{0}};
    size_t start = 0;
    for (unsigned cylinder = 0; cylinder < disk->cylinders; cylinder++) {
        for (unsigned head = 0; head < disk->heads; head++) {
            starts[cylinder][head] = start;
            start += decoding->counts[cylinder][head];
        }
    }

    struct hr_sector *sectors = xcalloc(decoding->count, sizeof *sectors);
    struct hr_reader data = hr_reader_at(hr_written(&decoding->data), 0);
    for (size_t i = 0; i < decoding->count; i++) {
        const struct slot *slot = &decoding->slots[i];
        sectors[starts[slot->place.cylinder][slot->place.head] + slot->place.position] =
            (struct hr_sector){slot->id, hr_get_span(&data, hr_data_size(slot->id)).data};
    }
    for (unsigned cylinder = 0; cylinder < disk->cylinders; cylinder++)
        for (unsigned head = 0; head < disk->heads; head++)
            disk_format(disk, cylinder, head, &sectors[starts[cylinder][head]],
                        decoding->counts[cylinder][head]);
    free(sectors);
    buffer_free(&decoding->data);
}
