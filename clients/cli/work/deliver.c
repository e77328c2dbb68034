/* Getting one state of a working copy to the server. */
#include "copy.h"

uint64_t digest_of(struct hr_span image)
{
    /* FNV-1a. It only spares the server a file that nobody changed. */
    uint64_t digest = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < image.size; i++)
        digest = (digest ^ image.data[i]) * UINT64_C(0x100000001B3);
    return digest ? digest : 1;
}

enum origin find_origin(const struct spool *spool, struct server *server)
{
    const json_t *origin = field(spool->record, "origin");
    struct reply reply;
    bool found = server_try(server, &(struct request){.disk = origin}, &reply);
    json_auto_t *disk = found ? reply_json(&reply) : NULL;
    reply_free(&reply);
    if (!disk)
        return ORIGIN_UNKNOWN;
    return field_is(disk, "created", text_field(origin, "created")) ? ORIGIN_HERE
                                                                    : ORIGIN_ELSEWHERE;
}

/* NULL for a status that is no conflict. */
static const char *explain_conflict(int status)
{
    switch (status) {
    case HUBRING_STALE:
        return "it was changed or taken elsewhere";
    case HUBRING_BUSY:
        return "it has another writer now";
    case HUBRING_NO_DISK:
        return "it was deleted";
    case HUBRING_WRITE_PROTECTED:
        return "it is write-protected";
    default:
        return NULL;
    }
}

static enum delivery delivery_of(int status)
{
    switch (status) {
    case HUBRING_OK:
        return DELIVERED;
    case HUBRING_BAD_IMAGE:
    case HUBRING_BAD_REQUEST:
    case HUBRING_TOO_LARGE:
        return DELIVERY_REFUSED;
    default:
        return DELIVERY_DELAYED;
    }
}

/* Counts the sectors that have data, on the tracks that the disk had when it was opened. */
static int count_sectors(struct hubring_disk *disk, size_t *total)
{
    const struct hubring_info *info = hubring_disk_info(disk);
    *total = 0;
    for (unsigned track = 0; track < info->cylinders * info->heads; track++) {
        const struct hubring_sector *sectors;
        size_t count;
        int status =
            hubring_read_track(disk, track / info->heads, track % info->heads, &sectors, &count);
        if (status)
            return status;
        for (size_t i = 0; i < count; i++)
            *total += sectors[i].size > 0;
    }
    return HUBRING_OK;
}

static enum delivery try_out(struct hubring_disk *scratch, struct hr_span image, bool closed)
{
    size_t before = 0, after = 0;
    int status = closed ? HUBRING_OK : count_sectors(scratch, &before);
    if (!status)
        status = hubring_put_image(scratch, image.data, image.size);
    if (!status && !closed)
        status = count_sectors(scratch, &after);
    return !status && after < before ? DELIVERY_INCOMPLETE : delivery_of(status);
}

/*
 * The server passes over later revisions that this session made, since their answers may have been
 * lost. But a copy that has never had the disk made none: they came through another file.
 */
static int claim(struct copy *copy)
{
    if (hubring_disk_info(copy->disk)->revision != copy->revision) {
        (void)hubring_close(copy->disk);
        copy->disk = NULL;
        return HUBRING_STALE;
    }
    json_object_del(copy->spool.record, "unclaimed");
    (void)copy_save_record(copy); /* with the old record, a recovery makes a new disk */
    return HUBRING_OK;
}

int copy_attach(struct copy *copy)
{
    /* The server cannot know, if the changes since were made through this same session. */
    if (flag_field(copy->spool.record, "cut_off"))
        return HUBRING_STALE;
    if (copy->disk)
        return HUBRING_OK;
    int status = hubring_open_number(copy->session->client, copy->number, copy->revision,
                                     HUBRING_WRITE, &copy->disk);
    return !status && flag_field(copy->spool.record, "unclaimed") ? claim(copy) : status;
}

static int put(struct copy *copy, struct hr_span image)
{
    int status = copy_attach(copy);
    if (!status)
        status = hubring_flush(copy->disk); /* so that at most one image is ever held */
    if (status)
        return status;
    copy->sent = 0; /* without an answer, the server may have either image */
    status = hubring_put_image(copy->disk, image.data, image.size);
    if (!status)
        copy->revision = hubring_disk_info(copy->disk)->revision;
    return status;
}

static int branch_off(struct copy *copy, struct hubring_disk *scratch, int conflict)
{
    const struct hubring_info *info;
    int status = hubring_keep(scratch, NULL, &info);
    if (status)
        return status;
    complain("%s cannot take these changes: %s", copy_name(copy), explain_conflict(conflict));
    advise("Nothing is lost: they are in the new disk \"%s\", where later ones go too.",
           info->name);
    json_object_set_new(copy->spool.record, "name", json_text(info->name));
    json_object_del(copy->spool.record, "cut_off");
    copy->number = info->number;
    copy->revision = info->revision;
    copy->astray = true;
    (void)hubring_close(copy->disk);
    copy->disk = NULL;
    return HUBRING_OK;
}

static enum delivery commit(struct copy *copy, struct hr_span image, struct hubring_disk *scratch)
{
    int status = put(copy, image);
    if (explain_conflict(status))
        status = branch_off(copy, scratch, status);
    if (status)
        return DELIVERY_DELAYED; /* the image passed its trial, so the fault is not its own */
    copy->sent = digest_of(image);
    copy->retouched = false;
    (void)copy_save_record(copy); /* with the old record, the image is only sent again */
    (void)copy_attach(copy);
    return DELIVERED;
}

/* An image is a whole disk, so if its revision was pruned or lost, the newest will do. */
static int open_scratch(const struct copy *copy, struct hubring_disk **scratch)
{
    struct hubring *client = copy->session->client;
    int status =
        hubring_open_number(client, copy->number, copy->revision, HUBRING_SCRATCH, scratch);
    if (status == HUBRING_NO_DISK)
        status = hubring_open_number(client, copy->number, 0, HUBRING_SCRATCH, scratch);
    return status;
}

enum delivery copy_deliver(struct copy *copy, struct hr_span image, bool closed)
{
    struct hubring *client = copy->session->client;
    struct hubring_disk *scratch = NULL;
    bool online = session_is_online(copy->session);
    if (online && find_origin(&copy->spool, copy->session->server) == ORIGIN_ELSEWHERE) {
        copy->why = phrase_of("the server now has another library");
        return DELIVERY_DELAYED;
    }
    int status = online ? open_scratch(copy, &scratch) : HUBRING_OFFLINE;
    copy->purged = status == HUBRING_NO_DISK;
    enum delivery delivery = copy->purged ? DELIVERY_REFUSED : DELIVERY_DELAYED;
    if (!status)
        delivery = try_out(scratch, image, closed);
    if (delivery == DELIVERED)
        delivery = commit(copy, image, scratch);
    copy->why = phrase_of("%s", delivery == DELIVERY_INCOMPLETE ? "it has lost sectors"
                                                                : hubring_message(client));
    (void)hubring_close(scratch);
    return delivery;
}
