/*
 * The frames and records of the wire protocol, as docs/reference/protocol.md defines them.
 *
 * Spans in a record that was read point into the reader's bytes. A malformed record sets the
 * reader's `failed`.
 */
#ifndef HUBRING_WIRE_H
#define HUBRING_WIRE_H

#include "bytes.h"
#include "systems.h"

#define HR_SUBPROTOCOL "hubring.v1"

enum {
    HR_VERSION = 1,
    HR_TCP_PORT = 7310,
    HR_HTTP_PORT = 8310,
    HR_HEADER_SIZE = 12,
    HR_ID_SIZE = 6,
    HR_MAX_STR = 255,
    HR_MAX_SIZE_CODE = 7,
    HR_SYSTEM_BITS = 16, /* in the `systems` of a HELLO */
    HR_MAX_HELLO = 1024,
    HR_MAX_PAYLOAD = 16 * 1024 * 1024,
};

enum hr_op {
    HR_HELLO = 0x01,
    HR_PING = 0x02,
    HR_LIST = 0x03,
    HR_OPEN = 0x04,
    HR_CLOSE = 0x05,
    HR_KEEP = 0x06,
    HR_CHALLENGE = 0x07,
    HR_IDAM = 0x10,
    HR_READ = 0x11,
    HR_WRITE = 0x12,
    HR_READ_TRACK = 0x13,
    HR_FORMAT = 0x14,
    HR_GET_IMAGE = 0x20,
    HR_PUT_IMAGE = 0x21,
    HR_DRIVE_STATE = 0x30,
    HR_EVENT = 0x80,
};

#define HR_STATUSES(X)     \
    X(OK, 0)               \
    X(BAD_REQUEST, 1)      \
    X(UNKNOWN_OP, 2)       \
    X(DENIED, 3)           \
    X(WRITE_PROTECTED, 4)  \
    X(NO_DISK, 5)          \
    X(IO_ERROR, 6)         \
    X(STORAGE_FULL, 7)     \
    X(BUSY, 8)             \
    X(SECTOR_NOT_FOUND, 9) \
    X(CHECKSUM, 10)        \
    X(STALE, 11)           \
    X(TOO_LARGE, 12)       \
    X(BAD_HANDLE, 13)      \
    X(BAD_IMAGE, 14)       \
    X(EXISTS, 15)

enum hr_status {
#define X(name, number) HR_##name = (number),
    HR_STATUSES(X)
#undef X
};

enum hr_mode {
    HR_MODE_READ,
    HR_MODE_WRITE,
    HR_MODE_SCRATCH,
    HR_MODE_RESCUE = 0x80 | HR_MODE_SCRATCH, /* on whatever is left of its base */
};

enum hr_by {
    HR_BY_ID,
    HR_BY_POSITION,
    HR_BY_LOGICAL,
};

enum hr_event_kind {
    HR_EVENT_CHANGED = 1,
    HR_EVENT_PROTECT,
    HR_EVENT_REPLACED,
    HR_EVENT_DRIVE,
    HR_EVENT_FREE,
    HR_EVENT_RECEIVING,
};

enum hr_id_flag {
    HR_DOUBLE_DENSITY = 1,
    HR_BAD_ID = 2,
    HR_BAD_DATA = 4,
    HR_NO_DATA = 8,
    HR_ID_FLAGS = 15,
};

enum hr_mark {
    HR_MARK_KEEP = 0, /* in WRITE only */
    HR_MARK_DELETED = 0xF8,
    HR_MARK_F9 = 0xF9,
    HR_MARK_FA = 0xFA,
    HR_MARK_DATA = 0xFB,
};

enum hr_info_flag {
    HR_PROTECTED = 1,
    HR_HAS_WRITER = 2,
};

enum hr_drive_kind {
    HR_DRIVE_ANY,
    HR_DRIVE_SHUGART, /* plays FM and MFM at 250 kbit/s and 300 rpm */
};

enum hr_drive_state {
    HR_DRIVE_READY,
    HR_DRIVE_WAITING, /* it holds the computer back, until the server has taken more writes */
    HR_DRIVE_FULL,    /* that has lasted, so it shows protection */
    HR_DRIVE_UNFIT,   /* it cannot play its disk */
};

struct hr_header {
    uint32_t length;
    uint8_t op;
    uint8_t status;
    uint16_t handle;
    uint32_t tag;
};

struct hr_address {
    uint8_t by;
    uint8_t cylinder;
    uint8_t head;
    uint16_t n;
};

struct hr_id {
    uint8_t c, h, r;
    uint8_t size; /* the data is 128 << size bytes */
    uint8_t flags;
    uint8_t mark;
};

struct hr_sector {
    struct hr_id id;
    const uint8_t *data; /* hr_data_size(id) bytes */
};

struct hr_info {
    uint64_t revision;
    uint64_t disk;
    uint8_t system;
    uint8_t flags;
    uint8_t cylinders;
    uint8_t heads;
    struct hr_span name;
    struct hr_span container;
};

struct hr_hello {
    uint16_t version;
    uint64_t instance;
    struct hr_span client;
    struct hr_span token; /* or after CHALLENGE its proof */
    uint16_t systems;     /* of a bridge, a bit for each whose disks it can write; else 0 */
};

struct hr_open {
    uint8_t mode;
    uint8_t unit;
    uint64_t revision;
    uint64_t disk;
    struct hr_span name;
    uint64_t epoch;                   /* in which the client saw that disk and revision, or 0 */
    uint8_t system, cylinders, heads; /* of the blank that HR_MODE_RESCUE may fall back on */
};

/* Which library a server has. Both are 0 if it is too old to say. */
struct hr_identity {
    uint64_t library;
    uint64_t epoch;
};

/* The reply to HELLO. */
struct hr_welcome {
    uint16_t version;
    uint32_t largest_payload;
    struct hr_span server;
    struct hr_identity identity;
};

struct hr_event {
    uint8_t kind;
    uint8_t unit;
    uint8_t flags; /* as in struct hr_info */
    uint64_t revision;
};

/* "WRITE_PROTECTED" and the like, or "UNKNOWN". */
const char *hr_status_name(unsigned status);
/* "laser" and the like. A number from a later version is "other". */
const char *hr_system_name(unsigned system);
bool hr_is_mark(unsigned mark);
/* 0 for a sector with no data field. */
size_t hr_data_size(struct hr_id id);
struct hr_span hr_sector_data(const struct hr_sector *sector);

/* Starts a frame and gives its offset, from which hr_end_frame fills in the length. */
size_t hr_begin_frame(struct hr_writer *writer, struct hr_header header);
void hr_end_frame(struct hr_writer *writer, size_t start);
struct hr_header hr_get_header(struct hr_reader *reader);

/* Text longer than HR_MAX_STR fails the writer. */
void hr_put_str(struct hr_writer *writer, struct hr_span text);
void hr_put_address(struct hr_writer *writer, struct hr_address address);
void hr_put_id(struct hr_writer *writer, struct hr_id id);
void hr_put_sector(struct hr_writer *writer, const struct hr_sector *sector);
void hr_put_info(struct hr_writer *writer, const struct hr_info *info);
void hr_put_hello(struct hr_writer *writer, const struct hr_hello *hello);
void hr_put_welcome(struct hr_writer *writer, const struct hr_welcome *welcome);
void hr_put_open(struct hr_writer *writer, const struct hr_open *open);
void hr_put_event(struct hr_writer *writer, struct hr_event event);

struct hr_span hr_get_str(struct hr_reader *reader);
struct hr_address hr_get_address(struct hr_reader *reader);
struct hr_id hr_get_id(struct hr_reader *reader);
struct hr_sector hr_get_sector(struct hr_reader *reader);
struct hr_info hr_get_info(struct hr_reader *reader);
struct hr_hello hr_get_hello(struct hr_reader *reader);
struct hr_welcome hr_get_welcome(struct hr_reader *reader);
struct hr_open hr_get_open(struct hr_reader *reader);
struct hr_event hr_get_event(struct hr_reader *reader);

#endif
