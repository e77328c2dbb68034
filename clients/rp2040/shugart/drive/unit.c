#include "unit.h"

#include "board/board.h"
#include "board/log.h"

enum {
    /* Some computers never stop the motor, so a command also counts as over after this long. */
    IDLE_AFTER = 5 * SECOND,
    LONGEST_WAIT = 2 * SECOND, /* a Genie's motor runs for about 3 */
};

void unit_start(struct unit *unit, unsigned number, struct cache *cache)
{
    unit->mounted.queue = &unit->queue.counts;
    unit->mounted.kind = HR_DRIVE_SHUGART;
    unit->cache = cache;
    unit->key.unit = (uint8_t)number;
}

static bool has_room_for(const struct unit *unit, size_t changes)
{
    return queue_room(&unit->queue) >= changes * QUEUE_LARGEST_CHANGE;
}

static enum hr_drive_state state_of(const struct unit *unit)
{
    if (has_room_for(unit, 2))
        return unit->mounted.unfit ? HR_DRIVE_UNFIT : HR_DRIVE_READY;
    return unit->now - unit->roomy_at < LONGEST_WAIT ? HR_DRIVE_WAITING : HR_DRIVE_FULL;
}

void unit_poll(struct unit *unit, bool connected, uint64_t now)
{
    unit->now = now;
    unit->connected = connected;
    if (now - unit->active_at >= IDLE_AFTER)
        unit->touched = false;
    if (has_room_for(unit, 2))
        unit->roomy_at = now;

    enum hr_drive_state state = state_of(unit);
    if (state == HR_DRIVE_FULL && unit->mounted.state != state)
        log_line("drive %u: protected until the server takes its writes", unit->mounted.unit);
    unit->mounted.state = state;
    unit->may_write |= unit->selected && !unit_shows_protection(unit);
}

void unit_follow(struct unit *unit, struct track_key key, bool motor)
{
    unit->selected = key.unit == unit->key.unit;
    unit->motor = motor;
    unit->touched &= motor;
    unit->may_write = unit->selected && (unit->may_write || !unit_shows_protection(unit));
    if (unit->selected) {
        unit->key = key;
        unit->active_at = unit->now;
    }
}

bool unit_shows_disk(const struct unit *unit)
{
    return unit->mounted.number != 0;
}

bool unit_shows_protection(const struct unit *unit)
{
    return unit->mounted.protected || unit->mounted.state == HR_DRIVE_FULL;
}

static bool has_command(const struct unit *unit)
{
    return unit->mounted.number && unit->touched && unit->now - unit->active_at < IDLE_AFTER;
}

bool disk_is_in_use(const struct mounted_disk *disk)
{
    return has_command((const struct unit *)disk) || disk->under_head;
}

void disk_protect(struct mounted_disk *disk, bool protected)
{
    disk->protected = protected;
}

/* With the server away, the disk that is in RAM stays in the drive. */
static bool may_be_swapped(const struct unit *unit)
{
    return unit->mounted.swap_due || (unit->connected && !unit->mounted.online);
}

const struct cached_track *unit_admit(struct unit *unit)
{
    if (!unit->motor || !unit_shows_disk(unit) || (may_be_swapped(unit) && !has_command(unit)))
        return NULL;
    if (!has_room_for(unit, unit->mounted.state == HR_DRIVE_FULL ? 1 : 2))
        return NULL;
    const struct cached_track *track = cache_find(unit->cache, unit->key);
    unit->touched |= track != NULL;
    return track;
}

/* Changes */

void unit_ignore_write(const struct unit *unit, const char *why)
{
    log_line("drive %u: a write on cylinder %u, side %u is not kept: %s", unit->mounted.unit,
             unit->key.cylinder, unit->key.head, why);
}

/* Gives the track as it is now cached, or NULL after saying why not. */
static const struct cached_track *store(struct unit *unit, const struct hr_sector *sectors,
                                        unsigned count)
{
    if (!unit->may_write) {
        unit_ignore_write(unit, "the disk is protected");
        return NULL;
    }
    size_t size = 1;
    for (unsigned i = 0; i < count; i++)
        size += HR_ID_SIZE + hr_data_size(sectors[i].id);
    bool has_room = size <= TRACK_SIZE && has_room_for(unit, 1);
    struct cached_track *track = has_room ? cache_place(unit->cache, unit->key) : NULL;
    if (!track) {
        unit_ignore_write(unit, "there is no room for it");
        return NULL;
    }
    struct hr_writer writer = hr_writer_at(track->bytes, TRACK_SIZE, 0);
    hr_put_u8(&writer, (uint8_t)count);
    for (unsigned i = 0; i < count; i++)
        hr_put_sector(&writer, &sectors[i]);
    track->size = size;
    return track;
}

void unit_format(struct unit *unit, const struct hr_sector *sectors, unsigned count)
{
    const struct cached_track *track = store(unit, sectors, count);
    if (track)
        queue_format(&unit->queue, unit->key, hr_span_of(track->bytes, track->size));
}

void unit_write(struct unit *unit, const struct hr_sector *sectors, unsigned count,
                unsigned position)
{
    if (sectors[position].id.flags & HR_BAD_DATA) {
        log_line("drive %u: a write to sector %u of cylinder %u is cut short or has a bad checksum",
                 unit->mounted.unit, sectors[position].id.r, unit->key.cylinder);
        unit_format(unit, sectors, count); /* WRITE would make the checksum good */
    } else if (store(unit, sectors, count)) {
        queue_write(&unit->queue, unit->key, position, &sectors[position]);
    }
}
