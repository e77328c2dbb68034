#include "admin.h"

#include <stdlib.h>
#include <string.h>

#include "files.h"
#include "log.h"
#include "text.h"

#define ADMIN_NAME "admin"
#define RESTORED_NAME "restored-admin"

bool admin_load_token(const char *database, char secret[TOKEN_SECRET_SIZE])
{
    return load_line(path_of("%s" ADMIN_FILE_SUFFIX, database).text, secret, TOKEN_SECRET_SIZE);
}

enum status admin_save_token(const char *database, const char *secret, struct error *error)
{
    struct path path = path_of("%s" ADMIN_FILE_SUFFIX, database);
    return save_line(path.text, secret)
               ? STATUS_OK
               : file_failure(error, "write the admin token to", path.text);
}

/* True if the file beside that database has the secret of one of the library's admins. */
static bool find_saved(struct library *library, const char *database, struct token *token)
{
    char secret[TOKEN_SECRET_SIZE];
    return admin_load_token(database, secret) &&
           library_authorize(library, hr_span_of_text(secret), token, &(struct error){0}) ==
               STATUS_OK &&
           token->role == ROLE_ADMIN;
}

static enum status make_token(struct library *library, const char *database, struct error *error)
{
    struct token_request request = {.name = ADMIN_NAME, .role = ROLE_ADMIN};
    enum status status = library_add_token(library, ACTOR_SERVER, &request, error);
    if (status == STATUS_EXISTS)
        error_set(error, "the token named " ADMIN_NAME " has a lesser role, and no other has the "
                         "admin role: replace it with --reset-admin-token");
    if (status != STATUS_OK)
        return status;

    status = admin_save_token(database, request.secret, error);
    if (status == STATUS_OK)
        log_line("a new admin token is in %s" ADMIN_FILE_SUFFIX, database);
    else /* so that the next start tries again */
        library_revoke_token(library, ACTOR_SERVER, ADMIN_NAME, &(struct error){0});
    return status;
}

enum status admin_ensure_token(struct library *library, const char *database, struct error *error)
{
    struct token *tokens;
    size_t count;
    library_tokens(library, &tokens, &count);
    bool found = false, has_own = false;
    for (size_t i = 0; i < count; i++) {
        found |= tokens[i].role == ROLE_ADMIN && !token_has_expired(&tokens[i]);
        has_own |= tokens[i].role == ROLE_ADMIN && strcmp(tokens[i].name, ADMIN_NAME) == 0;
    }
    free(tokens);
    return found ? STATUS_OK : (has_own ? admin_reset_token : make_token)(library, database, error);
}

enum status admin_reset_token(struct library *library, const char *database, struct error *error)
{
    enum status status = library_revoke_token(library, ACTOR_SERVER, ADMIN_NAME, error);
    if (status != STATUS_OK && status != STATUS_NOT_FOUND)
        return status;
    struct token saved;
    if (find_saved(library, database, &saved) &&
        strncmp(saved.name, RESTORED_NAME, strlen(RESTORED_NAME)) == 0 &&
        (status = library_revoke_token(library, ACTOR_SERVER, saved.name, error)) != STATUS_OK)
        return status;
    return make_token(library, database, error);
}

/* It takes no token's place, since whoever has the secret of "admin" may rely on it. */
enum status admin_restore_token(struct library *library, const char *old_database,
                                const char *new_database, char name[NAME_SIZE], struct error *error)
{
    if (find_saved(library, old_database, &(struct token){0}))
        return STATUS_OK;
    struct token_request request = {.name = name, .role = ROLE_ADMIN};
    enum status status;
    text_format(name, NAME_SIZE, RESTORED_NAME);
    for (unsigned number = 2;
         (status = library_add_token(library, ACTOR_SERVER, &request, error)) == STATUS_EXISTS;
         number++)
        text_format(name, NAME_SIZE, RESTORED_NAME "-%u", number);
    return status == STATUS_OK ? admin_save_token(new_database, request.secret, error) : status;
}
