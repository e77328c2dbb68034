/* pack BINARY UF2: the last step of the build. Adds boot2's checksum and empty settings. */
#include "settings.h"
#include "uf2.h"

#include <stdio.h>
#include <stdlib.h>

#define CRC_POLYNOMIAL UINT32_C(0x04C11DB7)

enum {
    FLASH_SIZE = 2 * 1024 * 1024,
    BOOT2_SIZE = UF2_PAGE_SIZE - sizeof(uint32_t),
};

static uint32_t boot_rom_crc(struct hr_span bytes)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < bytes.size; i++) {
        crc ^= (uint32_t)bytes.data[i] << 24;
        for (int bit = 0; bit < 8; bit++)
            crc = crc << 1 ^ (crc >> 31 ? CRC_POLYNOMIAL : 0);
    }
    return crc;
}

/* Gives the number of pages, or 0. */
static uint32_t read_binary(const char *path, uint8_t *flash)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return 0;
    size_t size = fread(flash, 1, FLASH_SIZE, file);
    bool whole = feof(file);
    fclose(file);
    return whole ? (uint32_t)((size + UF2_PAGE_SIZE - 1) / UF2_PAGE_SIZE) : 0;
}

static bool write_uf2(const char *path, const uint8_t *flash, uint32_t pages)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        return false;
    bool written = true;
    for (uint32_t page = 0; written && page < pages; page++) {
        uint8_t block[UF2_BLOCK_SIZE];
        struct hr_writer writer = hr_writer_at(block, sizeof block, 0);
        uf2_put_block(&writer, flash + page * UF2_PAGE_SIZE, page, pages);
        written = fwrite(block, sizeof block, 1, file) == 1;
    }
    return fclose(file) == 0 && written;
}

static int fail(const char *path)
{
    perror(path);
    return EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    static uint8_t flash[FLASH_SIZE];
    if (argc != 3) {
        fputs("usage: pack BINARY UF2\n", stderr);
        return EXIT_FAILURE;
    }
    uint32_t pages = read_binary(argv[1], flash);
    if (pages == 0)
        return fail(argv[1]);

    struct hr_writer checksum = hr_writer_at(flash, UF2_PAGE_SIZE, BOOT2_SIZE);
    hr_put_u32(&checksum, boot_rom_crc(hr_span_of(flash, BOOT2_SIZE)));
    bridge_settings_write(flash + (SETTINGS_ADDRESS - UF2_FLASH_START),
                          &(struct bridge_settings){0});
    return write_uf2(argv[2], flash, pages) ? EXIT_SUCCESS : fail(argv[2]);
}
