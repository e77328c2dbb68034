#include "admin.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "log.h"

#define ADMIN_NAME "admin"

/* Through a new file, so that neither the mode of an old one nor a link in its place counts. */
static enum status save(const char *path, const char *secret, struct error *error)
{
    char temporary[PATH_MAX + sizeof ADMIN_FILE_SUFFIX + sizeof ".XXXXXX"];
    snprintf(temporary, sizeof temporary, "%s.XXXXXX", path);
    int descriptor = mkstemp(temporary);
    bool saved = descriptor >= 0 && dprintf(descriptor, "%s\n", secret) > 0 &&
                 fsync(descriptor) == 0 && rename(temporary, path) == 0;
    if (!saved)
        error_set(error, "cannot write the admin token to %s: %s", path, strerror(errno));
    if (descriptor >= 0)
        close(descriptor);
    if (descriptor >= 0 && !saved)
        unlink(temporary);
    return saved ? STATUS_OK : STATUS_IO_ERROR;
}

static enum status make_token(struct library *library, const char *database, struct error *error)
{
    char path[PATH_MAX + sizeof ADMIN_FILE_SUFFIX], secret[TOKEN_SECRET_SIZE];
    snprintf(path, sizeof path, "%s" ADMIN_FILE_SUFFIX, database);
    enum status status = library_add_token(library, ADMIN_NAME, ROLE_ADMIN, secret, error);
    if (status == STATUS_EXISTS)
        error_set(error, "the token named " ADMIN_NAME " has a lesser role, and no other has the "
                         "admin role: replace it with --reset-admin-token");
    if (status != STATUS_OK)
        return status;

    status = save(path, secret, error);
    if (status == STATUS_OK)
        log_line("a new admin token is in %s", path);
    else /* so that the next start tries again */
        library_revoke_token(library, ADMIN_NAME, &(struct error){0});
    return status;
}

enum status admin_ensure_token(struct library *library, const char *database, struct error *error)
{
    struct token *tokens;
    size_t count;
    library_tokens(library, &tokens, &count);
    bool found = false;
    for (size_t i = 0; i < count; i++)
        found |= tokens[i].role == ROLE_ADMIN;
    free(tokens);
    return found ? STATUS_OK : make_token(library, database, error);
}

enum status admin_reset_token(struct library *library, const char *database, struct error *error)
{
    enum status status = library_revoke_token(library, ADMIN_NAME, error);
    if (status != STATUS_OK && status != STATUS_NOT_FOUND)
        return status;
    return make_token(library, database, error);
}
