/* What became of one file of an import, as the reply tells it. */
#ifndef HUBRING_IMPORT_RESULT_H
#define HUBRING_IMPORT_RESULT_H

#include "call.h"
#include "library/import.h"
#include "upload/unpacker.h"

struct import_entry {
    struct member member;
    bool unpacked; /* so any failure is the file's own */
    enum unpack_cause cause;
    char origin[2 * MEMBER_PATH_SIZE]; /* with the upload's folder */
};

json_t *shape_import_result(struct call *call, const struct import_entry *entry,
                            const struct import_file *file);

#endif
