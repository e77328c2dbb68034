/*
 * Which file is which disk. A file's name is the disk's and an extension, with %2F for a slash, %2E
 * for a first dot, and %25 for a % that would be taken for one of these.
 */
#include <string.h>
#include <strings.h>

#include "mount.h"

enum {
    ESCAPE_LENGTH = 3,
    DISKS_A_PAGE = 1000,
};

/* The character that `text` starts with an escape of, or 0. */
static char unescape(const char *text)
{
    for (const char *c = "/.%"; *c && text[0] == '%'; c++)
        if (strncmp(text, phrase_of("%%%02X", *c).text, ESCAPE_LENGTH) == 0)
            return *c;
    return 0;
}

static json_t *file_name_of(const json_t *disk, const char *extension)
{
    const char *name = text_field(disk, "name");
    struct hr_writer stem = growing_writer();
    for (const char *c = name; *c; c++) {
        if (*c == '/' || (*c == '.' && c == name) || unescape(c))
            hr_put_span(&stem, hr_span_of_text(phrase_of("%%%02X", *c).text));
        else
            hr_put_u8(&stem, (uint8_t)*c);
    }
    hr_put_u8(&stem, '\0');
    json_t *file_name = json_sprintf("%s.%s", (const char *)stem.data, extension);
    free(stem.data);
    return file_name;
}

char *disk_name_of(const char *file_name)
{
    const char *dot = strrchr(file_name, '.');
    if (!dot || file_name[0] == '.')
        return NULL;
    char *name = copy_text(file_name), *end = name;
    for (const char *c = file_name; c < dot; c += unescape(c) ? ESCAPE_LENGTH : 1)
        *end++ = (char)(unescape(c) ? unescape(c) : *c);
    *end = '\0';
    return name;
}

json_t *ask_quietly(struct mount *mount, const struct request *request, bool *missing)
{
    struct reply reply;
    json_t *json = server_try(mount->session.server, request, &reply) ? reply_json(&reply) : NULL;
    if (missing)
        *missing = reply_is(&reply, "NO_DISK");
    reply_free(&reply);
    return json;
}

/* NULL if the folder's container does not hold the disk whole. The caller frees it. */
static char *ask_extension(struct mount *mount, fuse_ino_t folder, const json_t *disk)
{
    const char *format = folder_format(mount, folder);
    if (!format)
        return copy_text(text_field(disk, "extension"));
    struct request request = {.disk = disk, .path = "/containers"};
    json_auto_t *fits = ask_quietly(mount, &request, NULL);
    const json_t *fit;
    foreach (fit, field(fits, "containers"))
        if (field_is(fit, "name", format) && field_is(fit, "fit", "whole"))
            return copy_text(text_field(fit, "extension"));
    return NULL;
}

static void update(struct mount *mount, struct node *node, json_t *disk)
{
    uint64_t revision = (uint64_t)number_field(disk, "revision");
    json_incref(disk);
    json_decref(node->disk);
    node->disk = disk;
    if (node->extension && (node->extension_revision == revision || node->copy))
        return;
    free(node->extension);
    node->extension = ask_extension(mount, node->folder, disk);
    node->extension_revision = revision;
}

/* A writer whose disk has gone another way keeps its file, as if that had been renamed over. */
static bool is_named_disk(struct node *node, fuse_ino_t folder)
{
    node->nameless |= node->copy && node->copy->astray;
    return node->disk && node->folder == folder && !node->nameless;
}

/* The number is not enough: the server may have been started on another library. */
static bool is_same_disk(const json_t *a, const json_t *b)
{
    return number_field(a, "id") == number_field(b, "id") &&
           field_is(a, "created", text_field(b, "created"));
}

struct node *node_for_disk(struct mount *mount, fuse_ino_t folder, json_t *disk)
{
    struct node *node = mount->nodes;
    while (node && !(is_named_disk(node, folder) && is_same_disk(node->disk, disk)))
        node = node->next;
    if (!node)
        node = node_new(mount, folder);
    update(mount, node, disk);
    return node;
}

bool refresh_node(struct mount *mount, struct node *node)
{
    if (!node->disk || node->copy || !session_is_online(&mount->session))
        return true;
    bool missing;
    json_auto_t *disk = ask_quietly(mount, &(struct request){.disk = node->disk}, &missing);
    if (disk && !is_same_disk(node->disk, disk))
        return false;
    if (disk) {
        update(mount, node, disk);
        view_measure(mount, node);
    }
    return !missing && !has_field(disk, "binned");
}

struct node *find_draft(const struct mount *mount, fuse_ino_t folder, const char *name)
{
    for (struct node *node = mount->nodes; node; node = node->next)
        if (node->draft_name && !node->nameless && node->folder == folder &&
            strcmp(node->draft_name, name) == 0)
            return node;
    return NULL;
}

static struct node *find_disk(struct mount *mount, fuse_ino_t folder, const char *name)
{
    if (session_is_online(&mount->session)) {
        bool missing;
        struct request request = {.path = "/lookup", .query = PAIRS({"name", name})};
        json_auto_t *disk = ask_quietly(mount, &request, &missing);
        if (disk || missing)
            return disk ? node_for_disk(mount, folder, disk) : NULL;
    }
    for (struct node *node = mount->nodes; node; node = node->next)
        if (is_named_disk(node, folder) && strcasecmp(text_field(node->disk, "name"), name) == 0)
            return node;
    return NULL;
}

/* A program that made "GAME.DVZ" may go on calling it so, although it is listed as "GAME.dsk". */
static struct node *follow_draft(struct mount *mount, struct node *draft)
{
    struct node *disk = draft->successor;
    if (!disk)
        return draft;
    if (refresh_node(mount, disk) && is_named_disk(disk, FOLDER_ROOT))
        return disk;
    draft->nameless = true;
    return NULL;
}

struct node *find_file(struct mount *mount, fuse_ino_t folder, const char *name)
{
    struct node *draft = find_draft(mount, folder, name);
    if (draft && (draft = follow_draft(mount, draft)))
        return draft;
    char *disk_name = disk_name_of(name);
    struct node *node = disk_name ? find_disk(mount, folder, disk_name) : NULL;
    free(disk_name);
    if (!node || !node->extension || strcasecmp(strrchr(name, '.') + 1, node->extension) != 0)
        return NULL;
    view_measure(mount, node);
    return node;
}

static bool list_disks(struct mount *mount, fuse_ino_t folder, json_t *names)
{
    json_auto_t *next = NULL;
    do {
        struct phrase limit = phrase_of("%d", DISKS_A_PAGE);
        struct request request = {
            .path = "/disks",
            .query = PAIRS({"limit", limit.text}, {"after", json_string_value(next)})};
        json_auto_t *page = ask_quietly(mount, &request, NULL);
        if (!page)
            return false;
        const json_t *disk;
        foreach (disk, field(page, "disks")) {
            char *extension = ask_extension(mount, folder, disk);
            if (extension)
                json_array_append_new(names, file_name_of(disk, extension));
            free(extension);
        }
        json_decref(next);
        next = json_incref(field(page, "next"));
    } while (json_is_string(next));
    return true;
}

json_t *list_files(struct mount *mount, fuse_ino_t folder)
{
    json_t *names = json_array();
    bool listed = session_is_online(&mount->session) && list_disks(mount, folder, names);
    if (!listed)
        json_array_clear(names);
    for (struct node *node = mount->nodes; node; node = node->next) {
        if (node->draft.folder && node->folder == folder && !node->nameless)
            json_array_append_new(names, json_string_nocheck(node->draft_name));
        else if (!listed && is_named_disk(node, folder) && node->extension)
            json_array_append_new(names, file_name_of(node->disk, node->extension));
    }
    return names;
}
