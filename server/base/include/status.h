/* How a function in the server fails: it returns a status, and fills the caller's error. */
#ifndef HUBRING_STATUS_H
#define HUBRING_STATUS_H

#include "wire.h"

/* Name, what the wire protocol answers, and what HTTP answers. */
#define STATUSES(X)                                                                        \
    X(OK, HR_OK, 200)                                                                      \
    X(BAD_REQUEST, HR_BAD_REQUEST, 400)                                                    \
    X(UNKNOWN_OP, HR_UNKNOWN_OP, 405)                                                      \
    X(DENIED, HR_DENIED, 403)                                                              \
    X(NO_TOKEN, HR_DENIED, 401) /* none, a wrong one or a revoked one */                   \
    X(WRITE_PROTECTED, HR_WRITE_PROTECTED, 409)                                            \
    X(NO_DISK, HR_NO_DISK, 404)                                                            \
    X(NOT_FOUND, HR_NO_DISK, 404) /* a file, revision, snapshot, drive or token */         \
    X(IO_ERROR, HR_IO_ERROR, 500)                                                          \
    X(STORAGE_FULL, HR_STORAGE_FULL, 507)                                                  \
    X(BUSY, HR_BUSY, 409)                                                                  \
    X(SECTOR_NOT_FOUND, HR_SECTOR_NOT_FOUND, 404)                                          \
    X(CHECKSUM, HR_CHECKSUM, 422)                                                          \
    X(STALE, HR_STALE, 409)                                                                \
    X(OTHER_LIBRARY, HR_STALE, 409) /* or a restored backup of the one that is meant */    \
    X(TOO_LARGE, HR_TOO_LARGE, 413)                                                        \
    X(BAD_HANDLE, HR_BAD_HANDLE, 400)                                                      \
    X(BAD_IMAGE, HR_BAD_IMAGE, 422)                                                        \
    X(AMBIGUOUS, HR_BAD_IMAGE, 422) /* the message says what decides */                    \
    X(LOSSY, HR_BAD_IMAGE, 422)     /* a conversion would lose data or marks */            \
    X(EXISTS, HR_EXISTS, 409)                                                              \
    X(KNOWN, HR_EXISTS, 409)             /* these bytes were imported before */            \
    X(DISK_FULL, HR_BAD_REQUEST, 409)    /* the floppy or its directory, not the server */ \
    X(DAMAGED, HR_BAD_REQUEST, 422)      /* a file or catalogue on the floppy */           \
    X(NO_CATALOGUE, HR_BAD_REQUEST, 422) /* the floppy has none that can be read */        \
    X(UNSUPPORTED, HR_BAD_REQUEST, 422)

enum status {
#define X(name, wire, http) STATUS_##name,
    STATUSES(X)
#undef X
};

/* For people: it starts in lower case, has no full stop, and names the cause. */
struct error {
    char message[512];
};

/* Sets the message, as valid UTF-8 with no control characters. */
void error_set(struct error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* return FAIL(error, STATUS_BUSY, "%s is writing", name); */
#define FAIL(error, status, ...) (error_set(error, __VA_ARGS__), (status))

const char *status_name(enum status status);
enum hr_status status_on_wire(enum status status);
unsigned status_in_http(enum status status);

#endif
