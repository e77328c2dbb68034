/* Tokens, of whose secrets only the hashes are kept. */
#ifndef HUBRING_TOKEN_TABLE_H
#define HUBRING_TOKEN_TABLE_H

#include "db.h"
#include "records.h"

/* In the order that they were made. The caller frees the array. */
struct token *token_table_list(struct db *db, size_t *count);
/* Gives its number. Refuses a name that is taken. */
uint64_t token_table_add(struct db *db, const struct token *token);
void token_table_remove(struct db *db, uint64_t id);
void token_table_set_expiry(struct db *db, uint64_t id, int64_t expires);
void token_table_set_used(struct db *db, uint64_t id, int64_t used);

#endif
