/* Bytes that may be too many for memory: the first are in a nameless file, the rest in a buffer. */
#ifndef HUBRING_BLOB_H
#define HUBRING_BLOB_H

#include "library.h"

struct blob {
    int descriptor; /* or -1 */
    uint64_t spilled;
    struct hr_writer tail; /* append here */
};

struct blob blob_new(void);
/* Leaves an empty blob. */
void blob_free(struct blob *blob);
/* Hands the bytes over, and leaves an empty blob. */
struct blob blob_take(struct blob *blob);
uint64_t blob_size(const struct blob *blob);

/* These wait for the disk. */

/* Moves the tail into the file. */
enum status blob_spill(struct blob *blob, struct library *library, struct error *error);
/* Appends `size` bytes from `offset` on, or as many as there are. */
enum status blob_read(const struct blob *blob, uint64_t offset, size_t size, struct hr_writer *out,
                      struct error *error);
/* As blob_read, into `room`. A failure gives no bytes: whoever reads on meets it again. */
struct hr_span blob_peek(const struct blob *blob, uint64_t offset, uint8_t *room, size_t size);
/* Brings it all into memory, where `bytes` last as long as the blob. */
enum status blob_load(struct blob *blob, struct hr_span *bytes, struct error *error);

#endif
