/* A Genie disk to test with. Its offsets are spelled out here, apart from the driver's. */
#ifndef HUBRING_FLOPPY_H
#define HUBRING_FLOPPY_H

#include "testing.h"

#include "dos.h"

enum {
    GRANULE = 5 * 256,
    /* Logical sectors of an ss-sd-40 disk. */
    GAT_AT = 170,
    HIT_AT = 171,
};

struct floppy {
    struct disk disk;
    struct layout layout; /* as it was formatted */
    struct catalogue catalogue;
    struct error error;
    char name[DOS_NAME_SIZE]; /* from the last edit */
};

/* A cmocka test whose state is a new ss-sd-40 floppy. */
#define floppy_test(test) cmocka_unit_test_setup_teardown(test, floppy_set_up, floppy_tear_down)
int floppy_set_up(void **state);
int floppy_tear_down(void **state);

void floppy_format(struct floppy *floppy, const char *geometry);
/* Lists the disk again. Earlier pointers into the catalogue go stale. */
const struct catalogue *floppy_list(struct floppy *floppy);
/* The first file of that name, live or deleted, in a new listing. There must be one. */
const struct dos_file *floppy_file(struct floppy *floppy, const char *name);

enum status floppy_edit(struct floppy *floppy, struct dos_edit edit);
enum status floppy_do(struct floppy *floppy, enum dos_verb verb, const char *name);
enum status floppy_store(struct floppy *floppy, const char *name, struct hr_span raw);
/* Stores bytes that depend on the size alone, so that assert_intact can check them. */
enum status floppy_put(struct floppy *floppy, const char *name, size_t size);
/* Leaves `holes` single free granules, between files of one granule, and no other room. */
void floppy_fragment(struct floppy *floppy, unsigned holes);

uint8_t floppy_peek(const struct floppy *floppy, unsigned n, size_t offset);
void floppy_poke(struct floppy *floppy, unsigned n, size_t offset, uint8_t value);
/* The same for the entry in a slot of an ss-sd-40 disk. */
uint8_t floppy_peek_entry(const struct floppy *floppy, unsigned slot, size_t offset);
void floppy_poke_entry(struct floppy *floppy, unsigned slot, size_t offset, uint8_t value);
/* Gives a sector a bad checksum. */
void floppy_spoil(struct floppy *floppy, unsigned n);

void assert_intact(struct floppy *floppy, const char *name, size_t size);
void assert_text(struct floppy *floppy, const char *name, enum file_form form, const char *text);
void assert_clean(struct floppy *floppy);
void assert_fault(struct floppy *floppy, const char *kind, const char *words);

#endif
