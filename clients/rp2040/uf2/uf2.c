#include "uf2.h"

#define FIRST_MAGIC UINT32_C(0x0A324655)
#define SECOND_MAGIC UINT32_C(0x9E5D5157)
#define LAST_MAGIC UINT32_C(0x0AB16F30)
#define RP2040_FAMILY UINT32_C(0xE48BFF56)

enum {
    HAS_FAMILY = 0x2000,
    HEADER_SIZE = 32,
    PADDING = UF2_BLOCK_SIZE - HEADER_SIZE - UF2_PAGE_SIZE - sizeof(uint32_t),
};

void uf2_put_block(struct hr_writer *writer, const uint8_t page[UF2_PAGE_SIZE], uint32_t number,
                   uint32_t count)
{
    const uint32_t header[] = {
        FIRST_MAGIC,   SECOND_MAGIC, HAS_FAMILY, UF2_FLASH_START + number * UF2_PAGE_SIZE,
        UF2_PAGE_SIZE, number,       count,      RP2040_FAMILY,
    };
    for (size_t i = 0; i < HR_COUNT(header); i++)
        hr_put_u32(writer, header[i]);
    hr_put_span(writer, hr_span_of(page, UF2_PAGE_SIZE));
    hr_put_fill(writer, 0, PADDING);
    hr_put_u32(writer, LAST_MAGIC);
}

/* A block is right if it is the one that would be written for its page. */
static bool is_block(struct hr_span block, uint32_t number, uint32_t count)
{
    uint8_t expected[UF2_BLOCK_SIZE];
    struct hr_writer writer = hr_writer_at(expected, sizeof expected, 0);
    uf2_put_block(&writer, hr_span_at(block, HEADER_SIZE, UF2_PAGE_SIZE).data, number, count);
    return hr_span_equal(block, hr_written(&writer));
}

bool uf2_is_whole(struct hr_span file)
{
    uint32_t count = (uint32_t)(file.size / UF2_BLOCK_SIZE);
    struct hr_reader reader = hr_reader_at(file, 0);
    for (uint32_t number = 0; number < count; number++) {
        if (!is_block(hr_get_span(&reader, UF2_BLOCK_SIZE), number, count))
            return false;
    }
    return count > 0 && hr_finished(&reader);
}

size_t uf2_find_page(struct hr_span file, uint32_t address)
{
    size_t block = (size_t)((address - UF2_FLASH_START) / UF2_PAGE_SIZE) * UF2_BLOCK_SIZE;
    return block < file.size ? block + HEADER_SIZE : 0;
}
