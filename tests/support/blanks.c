#include "blanks.h"

#include <string.h>

#define LITERAL(text) hr_span_of(text, sizeof(text) - 1)

struct blank_format {
    const char *dos;
    uint8_t cylinders, heads, sectors, first, size_code;
    uint8_t directory;         /* its cylinder */
    uint8_t granules, version; /* of the TRSDOS family: in a cylinder, and in the GAT */
};

static const struct blank_format formats[] = {
    [BLANK_TRSDOS] = {"TRSDOS", 35, 1, 10, 0, 1, 17, 2, 0x21},
    [BLANK_LDOS] = {"LDOS", 40, 1, 18, 0, 1, 20, 3, 0x53},
    [BLANK_LSDOS] = {"LDOS", 40, 2, 18, 0, 1, 20, 6, 0x63},
    [BLANK_TRSDOS13] = {"TRSDOS 1.3", 40, 1, 18, 1, 1, 17, 6, 0},
    [BLANK_HOLTE] = {"CP/M 3 (Holte)", 80, 2, 10, 0, 2, 2, 0, 0},
    [BLANK_CPM22X] = {"CP/M 2.2X", 80, 2, 5, 0, 3, 3, 0, 0},
    [BLANK_LOWE] = {"CP/M 2.2 (Lowe)", 80, 2, 18, 0, 1, 3, 0, 0},
    [BLANK_MONTEZUMA] = {"CP/M 2.2 (Montezuma)", 40, 1, 18, 1, 1, 2, 0, 0},
};

static void format_track(struct disk *disk, enum blank blank, uint8_t cylinder, uint8_t head)
{
    const struct blank_format *format = &formats[blank];
    bool directory = format->granules && cylinder == format->directory;
    bool marked = blank == BLANK_TRSDOS13 ? !directory : directory;
    uint8_t filler[1024];
    memset(filler, directory ? 0 : 0xE5, sizeof filler);
    struct hr_sector sectors[18];
    for (unsigned i = 0; i < format->sectors; i++) {
        unsigned r = format->first + i + (blank == BLANK_LOWE ? head * 18U : 0);
        sectors[i] = (struct hr_sector){{.c = cylinder,
                                         .h = head,
                                         .r = (uint8_t)r,
                                         .size = format->size_code,
                                         .mark = marked ? HR_MARK_DELETED : HR_MARK_DATA},
                                        filler};
    }
    disk_format(disk, cylinder, head, sectors, format->sectors);
}

/* `index` counts the sectors of side 0 from 0. */
static void patch(struct disk *disk, unsigned cylinder, unsigned index, size_t at,
                  struct hr_span bytes)
{
    struct place place = {(uint8_t)cylinder, 0, (uint8_t)index};
    struct hr_span old = hr_sector_data(disk_sector(disk, place));
    uint8_t data[1024];
    memcpy(data, old.data, old.size);
    memcpy(data + at, bytes.data, bytes.size);
    disk_write(disk, place, HR_MARK_KEEP, data);
}

static void patch_byte(struct disk *disk, unsigned cylinder, unsigned index, size_t at,
                       unsigned byte)
{
    patch(disk, cylinder, index, at, hr_span_of(&(uint8_t){(uint8_t)byte}, 1));
}

static void write_trsdos(struct disk *disk, const struct blank_format *format)
{
    unsigned at = format->directory, spare = 0xFFU << format->granules;
    for (unsigned lump = 0; lump < 0x60; lump++) {
        bool exists = lump < format->cylinders;
        patch_byte(disk, at, 0, lump, exists && lump != at ? spare | (lump == 0) : 0xFF);
        patch_byte(disk, at, 0, 0x60 + lump, exists ? spare : 0xFF);
    }
    patch_byte(disk, 0, 0, 2, at);
    patch_byte(disk, at, 0, 0xCB, format->version);
    patch_byte(disk, at, 0, 0xCD, format->version >= 0x53 ? 0x08 : 0);
    patch(disk, at, 1, 0, LITERAL("\xA2\xC4"));
    patch(disk, at, 2, 0, LITERAL("\x5E\0\0\0\0BOOT    SYS\1\1\0\0\5\0\0\0\xFF\xFF"));
    patch(disk, at, 3, 0, LITERAL("\x5D\0\0\0\0DIR     SYS\1\1\0\0\12\0\0\0\xFF\xFF"));
    patch_byte(disk, at, 3, 0x16, at);
    patch_byte(disk, at, 3, 0x17, format->granules - 1U);
}

static void write_trsdos13(struct disk *disk)
{
    patch_byte(disk, 0, 0, 1, 17);
    patch_byte(disk, 17, 0, 0, 0x07);
    patch_byte(disk, 17, 0, 17, 0x3F);
    for (size_t at = 0xE0; at < 0x100; at++)
        patch_byte(disk, 17, 1, at, 0xFF);
    patch(disk, 17, 1, 0xE0, LITERAL("\x22\0")); /* a system file of two granules */
    for (unsigned index = 2; index < 18; index++)
        patch(disk, 17, index, 0xF0, LITERAL("(c) 1980 Tandy  "));
}

static void write_cpm(struct disk *disk, enum blank blank)
{
    static const uint8_t keep[32] = "\0KEEP       ", dates[32] = "!";
    patch(disk, formats[blank].directory, 0, 0, hr_span_of(keep, sizeof keep));
    for (unsigned slot = 3; blank == BLANK_HOLTE && slot < 160; slot += 4)
        patch(disk, 2, slot / 16, slot % 16 * sizeof dates, hr_span_of(dates, sizeof dates));
}

struct disk blank_disk(enum blank blank)
{
    const struct blank_format *format = &formats[blank];
    struct disk disk = {0};
    for (uint8_t cylinder = 0; cylinder < format->cylinders; cylinder++)
        for (uint8_t head = 0; head < format->heads; head++)
            format_track(&disk, blank, cylinder, head);
    if (blank == BLANK_TRSDOS13)
        write_trsdos13(&disk);
    else if (format->granules)
        write_trsdos(&disk, format);
    else
        write_cpm(&disk, blank);
    return disk;
}

const char *blank_dos(enum blank blank)
{
    return formats[blank].dos;
}
