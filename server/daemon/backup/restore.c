#include "restore.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "admin.h"
#include "backup_file.h"
#include "checksum.h"
#include "log.h"
#include "swap.h"
#include "text.h"

struct tokens {
    struct token *items;
    size_t count;
};

struct restore {
    const struct options *options;
    struct backup_file *backup;
    struct backup_summary summary;
    struct swap swap;
    struct tokens before, after;
    bool knows_before;          /* the old library could be read */
    char admin_name[NAME_SIZE]; /* of the token that had to be made, if any */
};

static bool has_working(const struct tokens *tokens, const struct token *token)
{
    for (size_t i = 0; i < tokens->count; i++)
        if (memcmp(tokens->items[i].hash, token->hash, HASH_SIZE) == 0)
            return !token_has_expired(&tokens->items[i]);
    return false;
}

/* Those that work among `these` but not among `others`. */
static void print_tokens(const char *heading, const struct tokens *these,
                         const struct tokens *others)
{
    size_t printed = 0;
    for (size_t i = 0; i < these->count; i++) {
        const struct token *token = &these->items[i];
        if (token_has_expired(token) || has_working(others, token))
            continue;
        if (printed++ == 0)
            puts(heading);
        printf("  %s (%s)\n", token->name, role_name(token->role));
    }
}

static void print_token_changes(const struct restore *restore)
{
    print_tokens(restore->knows_before
                     ? "These tokens come back to life. Revoke those that should not:"
                     : "No old library can be read to compare with. All of these tokens will work:",
                 &restore->after, &restore->before);
    print_tokens("These tokens stop working:", &restore->before, &restore->after);
    fflush(stdout);
}

static void print_outcome(const struct restore *restore)
{
    const char *database = restore->options->database;
    print_line("Restored %s to %s.", BACKUP_COUNTS(&restore->summary), database);
    print_line("The backup's SHA-256 is %s.", restore->summary.sha256);
    if (*restore->swap.folder.text)
        print_line("What was there before is in %s.", restore->swap.folder.text);
    if (*restore->admin_name)
        print_line("A new admin token, named %s, is in %s" ADMIN_FILE_SUFFIX ".",
                   restore->admin_name, database);
    else if (restore->after.count)
        print_line("The admin token in %s" ADMIN_FILE_SUFFIX " still works.", database);
}

static void read_old_tokens(struct restore *restore)
{
    struct tokens *tokens = &restore->before;
    struct backup_file *old = NULL;
    struct error unused;
    restore->knows_before =
        backup_file_open(restore->options->database, &old, &unused) == STATUS_OK &&
        backup_file_tokens(old, &tokens->items, &tokens->count, &unused) == STATUS_OK;
    if (!restore->knows_before)
        tokens->count = 0;
    backup_file_close(old);
}

/* A library that has never had tokens gets none. */
static bool needs_token_file(const struct restore *restore)
{
    return restore->after.count ||
           path_exists(path_of("%s" ADMIN_FILE_SUFFIX, restore->options->database).text);
}

/* Opening it begins a new epoch, by which clients will notice. */
static enum status prepare_library(struct restore *restore, struct error *error)
{
    struct path path = swap_new_database(&restore->swap);
    struct library *library;
    enum status status = backup_file_copy(restore->backup, path.text, error);
    if (status == STATUS_OK)
        status = library_open(&(struct library_options){.path = path.text}, &library, error);
    if (status != STATUS_OK)
        return status;

    library_tokens(library, &restore->after.items, &restore->after.count);
    char text[ACTIVITY_SUMMARY_SIZE];
    text_format(text, sizeof text, "restored a backup (%s) with the SHA-256 %s",
                BACKUP_COUNTS(&restore->summary), restore->summary.sha256);
    status =
        library_record(library, ACTOR_SERVER, ACTIVITY_RESTORE_BACKUP, text, &(uint64_t){0}, error);
    if (status == STATUS_OK && needs_token_file(restore))
        status = admin_restore_token(library, restore->options->database, path.text,
                                     restore->admin_name, error);
    library_close(library);
    return status;
}

static enum status replace_library(struct restore *restore, struct error *error)
{
    read_old_tokens(restore);
    enum status status = swap_begin(&restore->swap, error);
    if (status == STATUS_OK)
        status = prepare_library(restore, error);
    if (status == STATUS_OK) {
        print_token_changes(restore); /* now, in case it is a later start that finishes the swap */
        status = swap_commit(&restore->swap, error);
    }
    return status;
}

/* The backup is opened first, since only root may be able to. */
static enum status verify_and_replace(struct restore *restore, struct error *error)
{
    const struct options *options = restore->options;
    char sha256[HASH_TEXT_SIZE];
    enum status status = checksum_expected(options, sha256, error);
    if (status == STATUS_OK)
        status = backup_file_open(options->backup, &restore->backup, error);
    if (status == STATUS_OK)
        status = become_owner(options->database, error);
    if (status == STATUS_OK)
        status = backup_file_require_sound(restore->backup, sha256, &restore->summary, error);
    if (status == STATUS_OK)
        status = make_folders(options->database, error);
    if (status == STATUS_OK)
        status = swap_resume(options->database, error);
    return status == STATUS_OK ? replace_library(restore, error) : status;
}

enum status restore(const struct options *options, struct error *error)
{
    struct stat backup;
    if (stat(options->backup, &backup) == 0 && path_leads_to(options->database, &backup))
        return FAIL(error, STATUS_BAD_REQUEST,
                    "%s is the library itself: --db names the library, and --restore its backup",
                    options->backup);
    struct restore restore = {.options = options};
    swap_init(&restore.swap, options->database);
    enum status status = verify_and_replace(&restore, error);
    swap_end(&restore.swap);
    if (status == STATUS_OK)
        print_outcome(&restore);
    backup_file_close(restore.backup);
    free(restore.before.items);
    free(restore.after.items);
    return status;
}
