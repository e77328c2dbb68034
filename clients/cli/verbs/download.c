#include "download.h"

#include <string.h>
#include <sys/stat.h>
#include <wctype.h>

#include "common.h"
#include "output.h"
#include "progress.h"

static bool is_folder(const char *path)
{
    struct stat status;
    return !is_standard_stream(path) && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

char *join_path(const char *folder, const char *name)
{
    return format_text("%s%s%s", folder, *base_name(folder) ? "/" : "", name);
}

static json_t *record_of(const char *path, const struct reply *reply)
{
    return json_pack("{sosIsIso?}", "path", json_text(path), "size", (json_int_t)reply->body.size,
                     "revision", (json_int_t)reply->revision, "warning",
                     reply->warning ? json_text(reply->warning) : NULL);
}

/* So that a command, or a run of many that was cut short, can simply be run again. */
static bool holds_already(const char *path, struct hr_span bytes)
{
    struct stat status;
    struct hr_writer old = growing_writer();
    bool same = stat(path, &status) == 0 && S_ISREG(status.st_mode) &&
                (size_t)status.st_size == bytes.size && read_file(path, bytes.size, &old) &&
                hr_span_equal(hr_written(&old), bytes);
    free(old.data);
    return same;
}

/* The user has not seen this path, so what is there must not be lost unasked. */
static bool write_unnamed(const char *path, struct hr_span bytes, unsigned flags)
{
    return holds_already(path, bytes) || write_file(path, bytes, flags);
}

json_t *save_download(const struct call *call, const struct reply *reply)
{
    const char *given = call_value(call, "output");
    if (given && !*base_name(given) && !make_folders(given, ACCESSPERMS))
        return NULL;
    bool named = given && !is_folder(given);
    char *name = host_name(reply->filename ? reply->filename : "");
    char *path = given && !named ? join_path(given, name) : copy_text(named ? given : name);
    struct hr_span bytes = hr_written(&reply->body);
    bool good = named ? write_file(path, bytes, OUTPUT_OVERWRITE)
                      : write_unnamed(path, bytes, overwrite_flag(call));
    json_t *saved = good ? record_of(path, reply) : NULL;
    free(path);
    free(name);
    return saved;
}

int report_download(const struct call *call, const json_t *saved)
{
    /* Where the user named the file it may be /dev/stdout, so the words go to standard error. */
    if (call_wants_words(call, saved) && !field_is(saved, "path", "-"))
        advise("Saved %s (%s%s).", text_field(saved, "path"),
               size_phrase(number_field(saved, "size")).text,
               call_has(call, "image")
                   ? ""
                   : phrase_of(", revision %lld", number_field(saved, "revision")).text);
    return status_of(saved);
}

void wanted_disks_add(struct wanted_disks *disks, long long id, const json_t *item)
{
    disks->items = reallocate(disks->items, (disks->count + 1) * sizeof *disks->items);
    disks->items[disks->count++] = (struct wanted_disk){id, copy_text(text_field(item, "name")),
                                                        copy_text(text_field(item, "path"))};
}

void wanted_disks_free(struct wanted_disks *disks)
{
    for (size_t i = 0; i < disks->count; i++) {
        free(disks->items[i].name);
        free(disks->items[i].path);
    }
    free(disks->items);
}

static const char *downloads_folder(const struct call *call)
{
    return call_has(call, "output") ? call_value(call, "output") : ".";
}

bool downloads_begin(struct downloads *downloads, struct call *call, size_t total)
{
    if (!make_folders(downloads_folder(call), ACCESSPERMS))
        return false;
    *downloads = (struct downloads){call, total, .records = json_array(), .failed = json_array(),
                                    .names = json_object()};
    return true;
}

/* False if the name, in any case, was given out before: the folder may be on a FAT stick. */
static bool reserve_name(struct downloads *downloads, const char *name)
{
    wchar_t wide[sizeof(struct phrase)] = {0};
    struct phrase key = phrase_of("%s", name);
    if (mbstowcs(wide, name, HR_COUNT(wide) - 1) != (size_t)-1) {
        for (wchar_t *c = wide; *c; c++)
            *c = (wchar_t)towlower((wint_t)*c);
        wcstombs(key.text, wide, sizeof key.text - 1);
    }
    return !field(downloads->names, key.text) &&
           json_object_set_new_nocheck(downloads->names, key.text, json_true()) == 0;
}

static char *free_path(struct downloads *downloads, const char *filename)
{
    char *plain = host_name(filename ? filename : "");
    const char *dot = strrchr(plain, '.'), *extension = dot ? dot : strchr(plain, '\0');
    struct phrase name = phrase_of("%s", plain);
    for (unsigned number = 2; !reserve_name(downloads, name.text); number++)
        name = phrase_of("%.*s (%u)%s", (int)(extension - plain), plain, number, extension);
    free(plain);
    return join_path(downloads_folder(downloads->call), name.text);
}

void downloads_note_failure(struct downloads *downloads, const char *name, const char *message)
{
    json_array_append_new(downloads->failed, json_pack("{soso}", "name", json_text(name), "message",
                                                       json_text(message)));
}

/* A folder is synced once for all the files that go into it one after another. */
static void note_unsynced(struct downloads *downloads, const char *path)
{
    char *last = downloads->unsynced;
    size_t length = path ? (size_t)(base_name(path) - path) : 0;
    if (last && !(path && base_name(last) == last + length && strncmp(last, path, length) == 0))
        sync_folder_of(last);
    free(last);
    downloads->unsynced = path ? copy_text(path) : NULL;
}

bool downloads_save_as(struct downloads *downloads, const char *name, const char *path,
                       const struct reply *reply)
{
    if (reply->warning)
        complain("warning: %s: %s", name, reply->warning);
    if (!write_unnamed(path, hr_written(&reply->body),
                       OUTPUT_ONE_OF_MANY | overwrite_flag(downloads->call))) {
        downloads_note_failure(downloads, name, phrase_of("cannot write %s", path).text);
        return false;
    }
    note_unsynced(downloads, path);
    downloads->saved++;
    if (downloads->call->json) {
        json_t *record = record_of(path, reply);
        json_object_set_new(record, "name", json_text(name));
        json_array_append_new(downloads->records, record);
    }
    return true;
}

bool downloads_request(struct downloads *downloads, const char *name, const struct request *request,
                       struct reply *reply)
{
    size_t done = downloads->saved + json_array_size(downloads->failed);
    progress_show((double)done / (double)downloads->total, name);
    bool fetched = server_try(downloads->call->server, request, reply);
    progress_clear();
    if (!fetched) {
        complain("%s: %s", name, reply->message);
        downloads->stopped = reply_is(reply, STATUS_OFFLINE);
    }
    return fetched;
}

void downloads_fetch(struct downloads *downloads, const char *name, const struct request *request)
{
    if (downloads->stopped)
        return;
    struct reply reply;
    if (downloads_request(downloads, name, request, &reply)) {
        char *path = free_path(downloads, reply.filename);
        downloads_save_as(downloads, name, path, &reply);
        free(path);
    } else {
        downloads_note_failure(downloads, name, reply.message);
    }
    reply_free(&reply);
}

int downloads_end(struct downloads *downloads, const char *noun)
{
    note_unsynced(downloads, NULL);
    size_t saved = downloads->saved;
    json_auto_t *result =
        json_pack("{soso}", "saved", downloads->records, "failed", downloads->failed);
    json_decref(downloads->names);
    if (call_wants_words(downloads->call, result))
        say("Saved %zu of %s in %s.", saved, count_phrase((long long)downloads->total, noun).text,
            call_has(downloads->call, "output") ? downloads_folder(downloads->call)
                                                : "this folder");
    return saved == downloads->total ? EXIT_OK : EXIT_FAILED;
}

bool check_one_or_all(const struct call *call, size_t index, const char *operand)
{
    const char *output = call_value(call, "output");
    bool all = call_has(call, "all"), named = call->count > index;
    if (all && named)
        call_misused(call, "--all takes no %s", operand);
    else if (!all && !named)
        call_misused(call, "%s is missing", operand);
    else if ((all || call->count > index + 1) && (!output || is_standard_stream(output)))
        call_misused(call, "%s a folder: -o DIR", all ? "--all needs" : "several need");
    else
        return check_json_has_room(call, output);
    return false;
}
