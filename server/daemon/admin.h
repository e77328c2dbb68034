/* The admin token whose secret is kept in a private file beside the database. */
#ifndef HUBRING_ADMIN_H
#define HUBRING_ADMIN_H

#include "library.h"

#define ADMIN_FILE_SUFFIX ".admin-token"

bool admin_load_token(const char *database, char secret[TOKEN_SECRET_SIZE]);
enum status admin_save_token(const char *database, const char *secret, struct error *error);

/* Makes it, unless the library already has some token with the admin role. */
enum status admin_ensure_token(struct library *library, const char *database, struct error *error);
/* Revokes it, and makes a new one. */
enum status admin_reset_token(struct library *library, const char *database, struct error *error);
/*
 * Unless the token beside the old database is an admin's in this library too, it makes one, saves
 * that beside the new database, and sets `name`.
 */
enum status admin_restore_token(struct library *library, const char *old_database,
                                const char *new_database, char name[NAME_SIZE],
                                struct error *error);

#endif
