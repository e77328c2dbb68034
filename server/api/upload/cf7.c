#include "cf7.h"

#include <string.h>

#include "alloc.h"
#include "text.h"

enum {
    SECTOR_SIZE = 256,
    SECTORS = 1600,
    VOLUME_SIZE = 2 * SECTORS * SECTOR_SIZE,

    LABEL_SIZE = 10,
    TOTAL_AT = 0x0A,
    MAGIC_AT = 0x0D,
    HEAD_SIZE = 0x10,
};

/* The start of a volume's sector 0. No bytes if the card has no such volume. */
static struct hr_span head_of(const struct blob *card, unsigned number, uint8_t head[2 * HEAD_SIZE])
{
    size_t size = blob_peek(card, (uint64_t)(number - 1) * VOLUME_SIZE, head, 2 * HEAD_SIZE).size;
    for (size_t i = 0; i < size / 2; i++)
        head[i] = head[2 * i];
    return hr_span_of(head, size / 2);
}

unsigned cf7_next_volume(const struct blob *card, unsigned number)
{
    uint8_t room[2 * HEAD_SIZE];
    if (blob_size(card) < VOLUME_SIZE)
        return 0;
    for (struct hr_span head; (head = head_of(card, ++number, room)).size;) {
        unsigned total = hr_u16be_at(head, TOTAL_AT);
        if (hr_span_equal(hr_span_at(head, MAGIC_AT, 3), hr_span_of_text("DSK")) && total > 0 &&
            total <= SECTORS)
            return number;
    }
    return 0;
}

void cf7_name(const struct blob *card, unsigned number, char name[CF7_NAME_SIZE])
{
    uint8_t label[2 * HEAD_SIZE] = {0};
    head_of(card, number, label);
    int length = LABEL_SIZE;
    while (length > 0 && label[length - 1] <= ' ')
        length--;
    for (int i = 0; i < length; i++)
        if (label[i] < ' ' || label[i] > '~' || strchr("/\\", label[i]))
            label[i] = '_';
    text_format(name, CF7_NAME_SIZE, "%u%s%.*s.dsk", number, length ? " " : "", length, label);
}

enum status cf7_read(const struct blob *card, unsigned number, struct hr_writer *image,
                     struct error *error)
{
    uint8_t room[2 * HEAD_SIZE];
    size_t size = (size_t)hr_u16be_at(head_of(card, number, room), TOTAL_AT) * SECTOR_SIZE;
    struct hr_writer words = buffer_new();
    enum status status =
        blob_read(card, (uint64_t)(number - 1) * VOLUME_SIZE, 2 * size, &words, error);
    for (size_t i = 0; i < words.size; i += 2)
        hr_put_u8(image, words.data[i]);
    buffer_free(&words);
    return status;
}

double cf7_progress(const struct blob *card, unsigned number)
{
    double done = (double)number * VOLUME_SIZE / (double)blob_size(card);
    return done < 1 ? done : 1;
}
