/* A disk under test, with its catalogue kept up to date. */
#ifndef HUBRING_FLOPPY_H
#define HUBRING_FLOPPY_H

#include "blanks.h"
#include "dos.h"
#include "testing.h"

#define BYTES(literal) hr_span_of(literal, sizeof(literal) - 1)
#define EDIT(floppy, ...) floppy_edit(floppy, (struct dos_edit){__VA_ARGS__})
#define GET(floppy, ...) floppy_get(floppy, (struct dos_get){__VA_ARGS__})
#define assert_done(floppy, call) assert_ok(call, &(floppy)->error)
#define assert_refused(floppy, status, call, reason)      \
    do {                                                  \
        assert_status(status, call, &(floppy)->error);    \
        assert_contains((floppy)->error.message, reason); \
    } while (0)
#define assert_content(floppy, bytes) \
    assert_true(hr_span_equal(hr_written(&(floppy)->content), bytes))

struct floppy {
    enum hr_system system;
    struct disk disk;
    struct catalogue catalogue;
    /* What the last command gave. */
    struct error error;
    char name[DOS_NAME_SIZE];
    struct hr_writer content;
    struct dos_got got;
};

/* A test whose state is a new floppy, `laser` or `ti99`. */
#define floppy_test(system, test) cmocka_unit_test_setup_teardown(test, insert_##system, eject)
int insert_laser(void **state);
int insert_ti99(void **state);
int eject(void **state);

struct floppy *floppy_new(enum hr_system system, const char *geometry);
/* It checks that the disk is taken for a Genie's, of the right DOS, with no fault. */
struct floppy *floppy_blank(enum blank blank);
/* A real disk, whose system is detected. Skips the test if it is not there. */
struct floppy *floppy_from_corpus(const char *path);
void floppy_free(struct floppy *floppy);
/* After changing `disk` directly. It also holds the scan to the catalogue. */
void floppy_relist(struct floppy *floppy);

/* It checks that a command which fails changes nothing. */
enum status floppy_edit(struct floppy *floppy, struct dos_edit edit);
enum status floppy_get(struct floppy *floppy, struct dos_get get);
/* Puts a binary of that size, whose bytes depend on its name. */
enum status floppy_put(struct floppy *floppy, const char *name, size_t size);
/* Asserts that such a file reads back. */
void floppy_expect(struct floppy *floppy, const char *name, size_t size);
/* The live file of that name, else the deleted one. There must be one. */
const struct dos_file *floppy_file(const struct floppy *floppy, const char *name);
/* Whether a fault of that kind has `part` in its message. */
bool floppy_has_fault(const struct floppy *floppy, const char *kind, const char *part);

/* These go by logical sector. */
struct hr_span floppy_sector(const struct floppy *floppy, unsigned n);
void floppy_poke(struct floppy *floppy, unsigned n, size_t offset, struct hr_span bytes);
/* HR_BAD_DATA spoils the sector, and HR_BAD_ID loses it. */
void floppy_spoil(struct floppy *floppy, unsigned n, enum hr_id_flag flag);

#endif
