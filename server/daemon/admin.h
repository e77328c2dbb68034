/* The token named "admin", whose secret is kept in a private file beside the database. */
#ifndef HUBRING_ADMIN_H
#define HUBRING_ADMIN_H

#include "library.h"

#define ADMIN_FILE_SUFFIX ".admin-token"

/* Makes it, unless the library already has some token with the admin role. */
enum status admin_ensure_token(struct library *library, const char *database, struct error *error);
/* Revokes it, and makes a new one. */
enum status admin_reset_token(struct library *library, const char *database, struct error *error);

#endif
