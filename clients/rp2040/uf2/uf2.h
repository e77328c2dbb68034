/* UF2 files as the RP2040's boot ROM takes them: a block of 512 bytes for each page of flash. */
#ifndef HUBRING_UF2_H
#define HUBRING_UF2_H

#include "bytes.h"

#define UF2_FLASH_START UINT32_C(0x10000000)

enum {
    UF2_BLOCK_SIZE = 512,
    UF2_PAGE_SIZE = 256,
};

/* Writes the block for page `number` of `count`. */
void uf2_put_block(struct hr_writer *writer, const uint8_t page[UF2_PAGE_SIZE], uint32_t number,
                   uint32_t count);
/* True if the file is for an RP2040, and has all its blocks in order. */
bool uf2_is_whole(struct hr_span file);
/* Where in a whole file the page for that address starts, or 0 if it has none. */
size_t uf2_find_page(struct hr_span file, uint32_t address);

#endif
