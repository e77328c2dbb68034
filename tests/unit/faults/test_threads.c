/* The library under several threads, and how often it syncs. */
#include "testing.h"

#include <sched.h>
#include <stdatomic.h>

#include "storage.h"
#include "workload.h"

enum {
    TOKEN_ROUNDS = 1500,
    REVOKERS = 3,
    DISKS = 20,
};

struct race {
    struct library *library;
    atomic_uint revoked;
};

static void *keep_revoking(void *context)
{
    struct race *race = context;
    struct error error;
    while (race->revoked < TOKEN_ROUNDS)
        race->revoked +=
            library_revoke_token(race->library, ACTOR_SERVER, "raced", &error) == STATUS_OK;
    return NULL;
}

static void a_token_revoked_as_it_is_added_is_not_valid(void **state)
{
    (void)state;
    struct workload workload;
    storage_install(NULL);
    workload_open(&workload, STORAGE_DATABASE);
    struct race race = {.library = workload.library};
    pthread_t threads[REVOKERS];
    for (size_t i = 0; i < REVOKERS; i++)
        threads[i] = xthread(keep_revoking, &race);
    struct token_request request = {.name = "raced", .role = ROLE_READ};
    for (unsigned added = 0; added < TOKEN_ROUNDS;)
        added +=
            library_add_token(race.library, ACTOR_SERVER, &request, &workload.error) == STATUS_OK;
    for (size_t i = 0; i < REVOKERS; i++)
        pthread_join(threads[i], NULL);

    struct token *tokens;
    size_t count;
    library_tokens(race.library, &tokens, &count);
    free(tokens);
    workload_close(&workload);
    assert_int_equal(count, 0);
}

static void ignore(void *context)
{
    (void)context;
}

static void add_written_disk(struct library *library, struct client *client)
{
    struct error error;
    struct disk_info info;
    struct new_disk new_disk = {.actor.client = "test", .name = "disk", .adapt_name = true};
    assert_ok(library_create(library, &new_disk, HR_LASER, NULL, NULL, &info, &error), &error);

    struct handle *handle;
    struct hr_writer reply = buffer_new();
    struct hr_open open = {.mode = HR_MODE_WRITE, .disk = info.id};
    assert_ok(client_open(client, &open, &handle, &reply, &error), &error);
    buffer_free(&reply);
    const uint8_t data[128] = {1};
    struct write_request write = {.address.cylinder = 39, .data = hr_span_of(data, sizeof data)};
    uint64_t revision;
    assert_ok(handle_write(handle, &write, &revision, &error), &error);
    client_flush(client);
    while (handle_collect(handle, revision, &error) == STATUS_BUSY)
        sched_yield();
}

static void a_list_describes_all_changed_disks_with_one_sync(void **state)
{
    (void)state;
    struct library *library;
    struct error error;
    storage_install(NULL);
    struct library_options options = {.path = STORAGE_DATABASE, .episode_gap = INT32_MAX};
    assert_ok(library_open(&options, &library, &error), &error);
    struct client *client = client_join(library, &(struct client_options){.wake = ignore});
    for (unsigned i = 0; i < DISKS; i++)
        add_written_disk(library, client);

    storage_record();
    struct disk_info *disks;
    size_t count;
    assert_ok(library_list(library, &(struct disk_query){.limit = DISKS}, &disks, &count, &error),
              &error);
    assert_int_equal(count, DISKS);
    assert_in_range(storage_syncs(), 1, 3); /* a checkpoint may add two */
    free(disks);
    client_leave(client);
    library_close(library);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        test_in_folder(a_token_revoked_as_it_is_added_is_not_valid),
        test_in_folder(a_list_describes_all_changed_disks_with_one_sync),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
