/* libarchive, reading from a blob. */
#ifndef HUBRING_READER_H
#define HUBRING_READER_H

#include "signature.h"
#include "usage.h"

enum {
    READER_BLOCK_SIZE = 64 * 1024
};

struct reader {
    const struct blob *blob;
    struct usage *usage; /* NULL for no limits */
    struct archive *archive;
    bool opened;
    uint64_t position;
    struct hr_writer block;
    enum status status; /* of a failure that is not libarchive's own */
    struct error error;
};

/*
 * Starts a reader that has its blob and usage, and must not move. A compressed file holds a tar
 * file if `holds_tar`, and otherwise one nameless member.
 */
void reader_open(struct reader *reader, const struct signature *signature, bool holds_tar);
void reader_close(struct reader *reader);
/* As usage_check, which leaves its failure in the reader. */
bool reader_may_go_on(struct reader *reader, uint64_t coming);
/* Why libarchive gave up. */
enum status reader_failure(struct reader *reader, struct unpack_error *error);

/* Whether a file is a compressed tar file. */
bool reader_holds_tar(const struct blob *blob, const struct signature *signature);
/* Uncompresses a whole file and keeps nothing, since its checksum comes last. */
enum status reader_check_compressed(const struct blob *blob, const struct signature *signature,
                                    struct usage *usage, struct unpack_error *error);

#endif
