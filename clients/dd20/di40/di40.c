/* The controller: its latch, flip-flop and shift register, and when the drives meet the server. */
#include <stdlib.h>

#include "loading.h"
#include "notices.h"
#include "writes.h"

enum {
    PORT_LATCH = HUBRING_DI40_FIRST_PORT,
    PORT_DATA,
    PORT_CLOCK,
    PORT_PROTECT,

    LATCH_PHASES = 0x0F,
    LATCH_DRIVE_1 = 0x10,
    LATCH_WRITE_DATA = 0x20,
    LATCH_READING = 0x40,
    LATCH_DRIVE_2 = 0x80,
    LINE_HIGH = 0x80, /* of PORT_CLOCK and PORT_PROTECT */
    FLOATING_BUS = 0xFF,

    SILENCE_MS = 5000,
    POLLS_A_SECOND = 50, /* while the machine reads */
    IDLE_SECONDS = 5,    /* after which a command is over, though it left its drive selected */
};

_Static_assert(HUBRING_DI40_MAX_IMAGE == HR_LASER_TRACKS * DD20_MAX_SECTORS * HR_LASER_SECTOR_SIZE,
               "the fullest disk fits");

struct hubring_di40 {
    struct owner owner;
    uint32_t hertz;
    struct di40_drive drives[HUBRING_DI40_UNITS];
    bool offline;
    uint64_t now, polled_at, used_at;

    bool flip_flop;
    bool awaiting_clock; /* PORT_CLOCK was low when it was last read */
    uint8_t shifted;
};

static struct di40_drive *drive_of(struct hubring_di40 *di40, unsigned unit)
{
    return unit >= 1 && unit <= HUBRING_DI40_UNITS ? &di40->drives[unit - 1] : NULL;
}

static bool is_selected(const struct di40_drive *drive)
{
    return drive->dd20.lines.selected;
}

static void take_events(struct hubring_di40 *di40)
{
    struct hubring *client = di40->owner.client;
    for (const struct hubring_event *event; (event = hubring_next_event(client, 0));) {
        for (unsigned i = 0; i < HUBRING_DI40_UNITS; i++)
            drive_take_event(&di40->drives[i], event);
    }
    bool was_offline = di40->offline;
    di40->offline = hubring_descriptor(client) < 0;
    if (di40->offline && !was_offline)
        send_notice(&di40->owner, HUBRING_DI40_NOTICE_OFFLINE, 0, "the server cannot be reached");
    if (!di40->offline && was_offline)
        send_notice(&di40->owner, HUBRING_DI40_NOTICE_ONLINE, 0, "the server is back");
}

static bool is_between_commands(const struct hubring_di40 *di40, const struct di40_drive *drive)
{
    if (!is_selected(drive) || drive->awaits_track)
        return true;
    return !drive->dd20.drive.writing && di40->now > di40->used_at &&
           di40->now - di40->used_at > (uint64_t)IDLE_SECONDS * di40->hertz;
}

static void service(struct hubring_di40 *di40, struct di40_drive *drive, bool in_use)
{
    if (drive->held_count > 0 && drive_may_call(drive)) {
        (void)writes_send(drive);
        take_events(di40); /* word of a rescue would be lost with the disk */
    }
    if (is_between_commands(di40, drive))
        drive_refresh(drive, in_use);
    drive->may_write |= is_selected(drive) && !drive_is_protected(drive);
}

void hubring_di40_poll(struct hubring_di40 *di40, uint64_t now)
{
    di40->now = di40->polled_at = now;
    take_events(di40);
    for (unsigned i = 0; i < HUBRING_DI40_UNITS; i++)
        service(di40, &di40->drives[i], is_selected(&di40->drives[i]));
}

/* A command begins, on the newest disk that can be had. */
static void begin_command(struct hubring_di40 *di40, struct di40_drive *drive)
{
    take_events(di40);
    service(di40, drive, true);
    drive->may_write = !drive_is_protected(drive);
    drive->notified_ignored = false;
}

void hubring_di40_out(struct hubring_di40 *di40, uint64_t now, unsigned port, uint8_t value)
{
    static const uint8_t select_bits[HUBRING_DI40_UNITS] = {LATCH_DRIVE_1, LATCH_DRIVE_2};
    if ((uint8_t)port != PORT_LATCH)
        return;
    di40->now = di40->used_at = now;
    for (unsigned i = 0; i < HUBRING_DI40_UNITS; i++) {
        struct di40_drive *drive = &di40->drives[i];
        struct dd20_lines lines = {
            .phases = value & LATCH_PHASES,
            .selected = value & select_bits[i],
            .write_request = !(value & LATCH_READING),
            .write_data = value & LATCH_WRITE_DATA,
        };
        if (lines.selected && !is_selected(drive))
            begin_command(di40, drive);
        if (lines.selected || is_selected(drive))
            dd20_clocked_set(&drive->dd20, now, lines);
        drive->awaits_track = false;
    }
}

/*
 * A tolerance for the common file of DOS 1.2, which is damaged: two of its jumps land early, so it
 * reads this port over and over while it waits for a clock pulse. Those reads must not count. A
 * regular copy makes none, and nothing suggests that the real controller does this.
 */
static uint8_t read_data(struct hubring_di40 *di40)
{
    if (!di40->awaiting_clock) {
        di40->shifted = (uint8_t)(di40->shifted << 1 | !di40->flip_flop);
        di40->flip_flop = false;
    }
    di40->awaiting_clock = false;
    return di40->shifted;
}

uint8_t hubring_di40_in(struct hubring_di40 *di40, uint64_t now, unsigned port)
{
    port = (uint8_t)port;
    if (port < PORT_DATA || port > PORT_PROTECT)
        return FLOATING_BUS;
    if (now - di40->polled_at > di40->hertz / POLLS_A_SECOND)
        hubring_di40_poll(di40, now);
    di40->now = di40->used_at = now;

    bool protected = false;
    for (unsigned i = 0; i < HUBRING_DI40_UNITS; i++) {
        struct di40_drive *drive = &di40->drives[i];
        if (!is_selected(drive))
            continue;
        di40->flip_flop ^= dd20_clocked_pulses(&drive->dd20, now) & 1;
        protected |= port == PORT_PROTECT && drive_is_protected(drive);
    }
    if (port == PORT_DATA)
        return read_data(di40);
    if (port == PORT_PROTECT)
        return protected ? LINE_HIGH : 0;
    di40->awaiting_clock = !di40->flip_flop;
    return di40->flip_flop ? LINE_HIGH : 0;
}

struct hubring_di40 *hubring_di40_new(struct hubring *client, uint32_t hertz,
                                      hubring_di40_notify *notify, void *context)
{
    struct hubring_di40 *di40 = client && hertz ? calloc(1, sizeof *di40) : NULL;
    if (!di40)
        return NULL;
    di40->owner = (struct owner){client, notify, context};
    di40->hertz = hertz;
    for (unsigned i = 0; i < HUBRING_DI40_UNITS; i++)
        drive_init(&di40->drives[i], &di40->owner, i + 1, hertz);
    hubring_set_timeouts(client, SILENCE_MS, 0);
    return di40;
}

void hubring_di40_free(struct hubring_di40 *di40)
{
    for (unsigned i = 0; di40 && i < HUBRING_DI40_UNITS; i++)
        drive_close(&di40->drives[i]);
    free(di40);
}

int hubring_di40_insert(struct hubring_di40 *di40, unsigned unit, const char *name)
{
    struct di40_drive *drive = drive_of(di40, unit);
    struct hubring_disk *disk = NULL;
    if (!drive)
        return HUBRING_BAD_REQUEST;
    int status = name ? hubring_open(di40->owner.client, name, HUBRING_READ, &disk) : HUBRING_OK;
    if (status)
        return status;
    drive_choose(drive, disk ? hubring_disk_info(disk) : NULL);
    drive->reload = RELOAD_AT_REST;
    (void)hubring_close(disk);
    return HUBRING_OK;
}

const struct hubring_di40_drive *hubring_di40_drive(struct hubring_di40 *di40, unsigned unit)
{
    struct di40_drive *drive = drive_of(di40, unit);
    if (!drive)
        return NULL;
    drive->view = (struct hubring_di40_drive){
        .name = drive->disk ? hubring_disk_info(drive->disk)->name : NULL,
        .flags = (is_selected(drive) ? HUBRING_DI40_SELECTED : 0U) |
                 (drive_is_protected(drive) ? HUBRING_DI40_PROTECTED : 0U) |
                 (writes_unsaved(drive) ? HUBRING_DI40_UNSAVED : 0U) |
                 (drive->stranded ? HUBRING_DI40_STRANDED : 0U),
        .cylinder = dd20_cylinder(&drive->dd20.drive),
    };
    return &drive->view;
}

int hubring_di40_flush(struct hubring_di40 *di40)
{
    int failure = HUBRING_OK;
    for (unsigned i = 0; i < HUBRING_DI40_UNITS; i++) {
        struct di40_drive *drive = &di40->drives[i];
        int status;
        do {
            status = writes_send(drive);
            take_events(di40); /* a rescue may ask for the whole disk */
        } while (!status && writes_unsaved(drive));
        failure = status ? status : failure;
    }
    return failure;
}

size_t hubring_di40_image(struct hubring_di40 *di40, unsigned unit,
                          uint8_t image[HUBRING_DI40_MAX_IMAGE])
{
    const struct di40_drive *drive = drive_of(di40, unit);
    if (!drive || !(drive->disk || drive->stranded))
        return 0;
    return drive_image(drive, image);
}

void hubring_di40_discard(struct hubring_di40 *di40, unsigned unit)
{
    struct di40_drive *drive = drive_of(di40, unit);
    if (!drive)
        return;
    drive_close(drive);
    drive->may_write = false; /* the rest of a running command belongs to no other disk */
    drive->notified_disk[0] = '\0';
    drive->reload = RELOAD_AT_REST;
}
