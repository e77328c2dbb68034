#include "bulk.h"

#include "common.h"

enum {
    DISKS_A_REQUEST = 400 /* so that their numbers fit its address */
};

static bool includes(const json_t *disks, const char *key, const json_t *wanted)
{
    const json_t *disk;
    foreach (disk, disks)
        if (number_field(disk, key) == number_field(wanted, "id"))
            return true;
    return false;
}

json_t *find_disks(struct call *call, size_t count, bool binned)
{
    json_auto_t *disks = json_array();
    for (size_t i = 0; i < count; i++) {
        json_auto_t *disk = binned ? server_find_binned(call->server, call->operands[i])
                                   : call_library_disk(call, call->operands[i]);
        if (!disk)
            return NULL;
        if (!includes(disks, "id", disk))
            json_array_append(disks, disk);
    }
    return json_incref(disks);
}

json_t *list_disks(const struct call *call, const struct pair *query)
{
    const struct request request = {.path = "/disks", .query = query};
    json_auto_t *list = server_ask_all(call->server, &request, "disks", 0);
    return json_incref(field(list, "disks"));
}

char *disk_numbers(const json_t *disks, size_t first, size_t most)
{
    struct hr_writer list = growing_writer();
    for (size_t i = first; i < json_array_size(disks) && i - first < most; i++) {
        long long id = number_field(json_array_get(disks, i), "id");
        hr_put_span(&list, hr_span_of_text(phrase_of("%s%lld", i > first ? "," : "", id).text));
    }
    hr_put_u8(&list, '\0');
    return (char *)list.data;
}

static json_t *ask_for_all(struct call *call, const json_t *disks, const struct bulk *bulk)
{
    json_auto_t *failed = json_array();
    json_int_t done = 0;
    for (size_t first = 0; first < json_array_size(disks); first += DISKS_A_REQUEST) {
        char *numbers = disk_numbers(disks, first, DISKS_A_REQUEST);
        json_auto_t *result = ASK(call->server, bulk->method, .path = bulk->path,
                                  .query = PAIRS({"disks", numbers}, bulk->change));
        free(numbers);
        if (!result)
            return NULL;
        done += number_field(result, "done");
        json_array_extend(failed, field(result, "failed"));
    }
    return json_pack("{sIsO}", "done", done, "failed", failed);
}

static void warn_of_writers(const json_t *disks, const json_t *failed)
{
    const json_t *disk;
    foreach (disk, disks)
        if (!includes(failed, "disk", disk))
            warn_of_writer(disk);
}

int change_disks(struct call *call, const json_t *disks, const struct bulk *bulk)
{
    json_auto_t *result = disks ? ask_for_all(call, disks, bulk) : NULL;
    const json_t *failure;
    foreach (failure, field(result, "failed"))
        complain("%s: %s", text_field(failure, "name"), text_field(failure, "message"));

    long long done = number_field(result, "done"), failed = count_field(result, "failed");
    struct phrase which = count_phrase(done, "disk");
    if (failed)
        which = phrase_of("%lld of %lld disks", done, done + failed);
    else if (done == 1)
        which = phrase_of("%s", text_field(json_array_get(disks, 0), "name"));
    if (call_wants_words(call, result) && (done || !failed))
        say("%s %s%s.", bulk->before, which.text, bulk->after ? bulk->after : "");
    if (result && !call->json && bulk->stops_writers)
        warn_of_writers(disks, field(result, "failed"));
    return failed ? EXIT_FAILED : status_of(result);
}

int change_named_disks(struct call *call, size_t count, bool binned, const struct bulk *bulk)
{
    json_auto_t *disks = find_disks(call, count, binned);
    return change_disks(call, disks, bulk);
}
