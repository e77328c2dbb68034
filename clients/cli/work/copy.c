/* A working copy's beginning and end. */
#include "copy.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

enum {
    HEX = 16
};

const char *copy_name(const struct copy *copy)
{
    return text_field(copy->spool.record, "name");
}

/* JSON's integers have no room for 64 unsigned bits. */
static void set_hex(json_t *record, const char *key, uint64_t value)
{
    json_object_set_new(record, key, json_sprintf("%" PRIx64, value));
}

uint64_t hex_field(const json_t *record, const char *key)
{
    return strtoull(text_field(record, key), NULL, HEX);
}

bool copy_save_record(struct copy *copy)
{
    json_t *record = copy->spool.record;
    json_object_set_new(record, "disk", json_integer((json_int_t)copy->number));
    json_object_set_new(record, "revision", json_integer((json_int_t)copy->revision));
    set_hex(record, "digest", copy->sent);
    set_hex(record, "instance", hubring_instance(copy->session->client));
    return spool_save_record(&copy->spool);
}

bool copy_cut_off(struct copy *copy)
{
    json_object_set_new(copy->spool.record, "cut_off", json_true());
    return copy_save_record(copy);
}

bool file_differs(const struct spool *spool, uint64_t digest)
{
    struct hr_writer image;
    int error = spool_read_file(spool, &image, &(struct stat){0});
    bool differs = error ? error != ENOENT : digest_of(hr_written(&image)) != digest;
    free(image.data);
    return differs;
}

static struct copy *new_copy(struct session *session, enum hubring_mode mode)
{
    struct copy *copy = allocate(1, sizeof *copy);
    *copy = (struct copy){.session = session, .mode = mode, .due = NEVER, .next = session->copies};
    return session->copies = copy;
}

static void free_copy(struct copy *copy)
{
    struct copy **link = &copy->session->copies;
    while (*link != copy)
        link = &(*link)->next;
    *link = copy->next;
    (void)hubring_close(copy->disk);
    free(copy);
}

/* The first disk's number and birth tell its library from any other, at whatever address. */
static json_t *new_record(const struct session *session, const struct copy_source *source)
{
    const char *url = server_settings(session->server)->values[SETTING_SERVER];
    return json_pack("{ss so so ss ss* s{sI ss}}", "kind",
                     source->mode == HUBRING_WRITE ? KIND_COPY : KIND_TEMPORARY, "server",
                     json_text(url), "client", json_text(session->name), "name",
                     text_field(source->disk, "name"), "format", source->format, "origin", "id",
                     number_field(source->disk, "id"), "created",
                     text_field(source->disk, "created"));
}

static int fetch(struct copy *copy, const char *format, struct hr_span *image)
{
    int status = hubring_get_image(copy->disk, format, &image->data, &image->size);
    copy->revision = hubring_disk_info(copy->disk)->revision;
    return status;
}

static int obtain(struct copy *copy, const struct copy_source *source, struct hr_span *image)
{
    *image = source->image;
    copy->revision = source->revision;
    if (image->size && !session_is_online(copy->session))
        return HUBRING_OK;
    int status =
        hubring_open_number(copy->session->client, copy->number, 0, copy->mode, &copy->disk);
    if (status || (image->size && hubring_disk_info(copy->disk)->revision == copy->revision))
        return status;
    return fetch(copy, source->format, image);
}

static bool fill(struct copy *copy, struct hr_span image)
{
    int error = spool_write_file(&copy->spool, image);
    if (error)
        complain("cannot write %s: %s", copy->spool.file, strerror(error));
    copy->sent = digest_of(image);
    return !error;
}

static bool fill_first(struct copy *copy, const struct copy_source *source, struct hr_span image)
{
    const char *container = source->format ? source->format : text_field(source->disk, "container");
    struct hr_writer file = growing_writer();
    hr_put_span(&file, image);
    if (copy->mode == HUBRING_SCRATCH ||
        (copy->mode == HUBRING_WRITE && !flag_field(source->disk, "protected")))
        copy->retouched = clear_own_tab(container, &file);
    bool filled = fill(copy, hr_written(&file));
    free(file.data);
    return filled;
}

static bool make_spool(struct copy *copy, const struct copy_source *source, struct hr_span image)
{
    if (!spool_create(&copy->spool, source->file_name, new_record(copy->session, source)))
        return false;
    if (!copy->disk)
        json_object_set_new(copy->spool.record, "unclaimed", json_true());
    if (fill_first(copy, source, image) && copy_save_record(copy))
        return true;
    spool_remove(&copy->spool);
    return false;
}

int copy_open(struct session *session, const struct copy_source *source, struct copy **result)
{
    struct copy *copy = new_copy(session, source->mode);
    struct hr_span image;
    copy->number = (uint64_t)number_field(source->disk, "id");
    int status = obtain(copy, source, &image);
    if (!status && !make_spool(copy, source, image))
        status = HUBRING_IO_ERROR;
    if (status) {
        free_copy(copy);
        return status;
    }
    if (!copy->disk)
        copy->due = now(); /* to take the disk as soon as the server is back */
    *result = copy;
    return HUBRING_OK;
}

struct copy *copy_adopt(struct session *session, struct spool *spool)
{
    struct copy *copy = new_copy(session, HUBRING_WRITE);
    copy->spool = *spool;
    copy->number = (uint64_t)number_field(spool->record, "disk");
    copy->revision = (uint64_t)number_field(spool->record, "revision");
    copy->sent = hex_field(spool->record, "digest");
    *spool = (struct spool){.lock = -1};
    return copy;
}

void copy_follow(struct copy *copy)
{
    struct hr_span image = {0};
    const char *format = json_string_value(field(copy->spool.record, "format"));
    int status = session_is_online(copy->session) ? fetch(copy, format, &image) : HUBRING_OFFLINE;
    copy->due = status == HUBRING_OFFLINE ? now() + RETRY_MS : NEVER;
    if (status)
        return;
    chmod(copy->spool.file, S_IRUSR | S_IWUSR);
    (void)fill(copy, image);
    chmod(copy->spool.file, S_IRUSR);
}

/* The record changes first, so that the old image can never be taken for a change to the disk. */
static bool fill_from(struct copy *copy, struct hubring_disk *disk)
{
    struct hr_span image;
    const char *format = json_string_value(field(copy->spool.record, "format"));
    return hubring_get_image(disk, format, &image.data, &image.size) == HUBRING_OK &&
           copy_cut_off(copy) && fill(copy, image);
}

bool copy_go_back(struct copy *copy, uint64_t number, uint64_t revision)
{
    struct hubring *client = copy->session->client;
    struct hubring_disk *old = NULL;
    bool filled =
        hubring_open_number(client, number, revision, HUBRING_SCRATCH, &old) == HUBRING_OK &&
        fill_from(copy, old);
    json_t *record = copy->spool.record;
    if (!filled) {
        complain("%s cannot be written as it was before its rollback: %s", copy_name(copy),
                 hubring_message(client));
    } else if (number != copy->number) {
        json_object_set_new(record, "name", json_text(hubring_disk_info(old)->name));
        json_object_set_new(record, "unclaimed", json_true());
        json_object_del(record, "cut_off");
    }
    (void)hubring_close(old);
    if (!filled)
        return false;
    (void)hubring_close(copy->disk);
    copy->disk = NULL;
    copy->number = number;
    copy->revision = revision;
    copy->astray = true;
    return copy_save_record(copy);
}

/* True if the spool holds nothing that is still needed. */
static bool empty_spool(struct copy *copy)
{
    const struct spool *spool = &copy->spool;
    const char *name = copy_name(copy);
    if (spool_is_lent(spool)) {
        if (copy->mode == HUBRING_WRITE)
            advise("A program that may have %s open still runs. 'hubring sync' sends what it "
                   "writes from now on.",
                   name);
        return false;
    }
    /* A program that was left running may have written and ended while the server was asked. */
    if (copy->mode == HUBRING_WRITE && copy->state == COPY_SENT && file_differs(spool, copy->sent))
        copy->state = COPY_CHANGED;
    if (copy->state == COPY_CHANGED || copy->state == COPY_SPOOLED) {
        advise("The changes to %s wait in %s. 'hubring sync' sends them, as does the next run or "
               "mount.",
               name, spool->folder);
        return false;
    }
    if (copy->state == COPY_UNSETTLED)
        complain("%s was left in a state that is not stored: %s", name, copy->why.text);
    return copy->state == COPY_SENT || spool_keep_file(spool, text_field(spool->record, "file"));
}

void copy_close(struct copy *copy)
{
    if (empty_spool(copy))
        spool_remove(&copy->spool);
    else
        spool_release(&copy->spool);
    free_copy(copy);
}
