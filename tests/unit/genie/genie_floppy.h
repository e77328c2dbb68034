/* Looking into a Genie disk. Its offsets are spelled out here, apart from the driver's. */
#ifndef HUBRING_GENIE_FLOPPY_H
#define HUBRING_GENIE_FLOPPY_H

#include "floppy.h"

enum {
    GRANULE = 5 * 256,
    /* Logical sectors of an ss-sd-40 disk. */
    GAT_AT = 170,
    HIT_AT = 171,
};

/* A cmocka test whose state is a new ss-sd-40 floppy. */
#define genie_test(test) cmocka_unit_test_setup_teardown(test, genie_set_up, genie_tear_down)
int genie_set_up(void **state);
int genie_tear_down(void **state);

#define assert_fault(floppy, kind, part) assert_true(floppy_has_fault(floppy, kind, part))
void assert_clean(const struct floppy *floppy);

void reformat(struct floppy *floppy, const char *geometry);
/* As floppy_put, which must succeed. Gives the file's slot. */
unsigned put(struct floppy *floppy, const char *name, size_t size);
/* Leaves `holes` single free granules, between files of one granule, and no other room. */
void fragment(struct floppy *floppy, unsigned holes);

uint8_t peek(const struct floppy *floppy, unsigned n, size_t offset);
void poke(struct floppy *floppy, unsigned n, size_t offset, uint8_t value);
/* The same for the entry in a slot of an ss-sd-40 disk. */
uint8_t peek_entry(const struct floppy *floppy, unsigned slot, size_t offset);
void poke_entry(struct floppy *floppy, unsigned slot, size_t offset, uint8_t value);

#endif
