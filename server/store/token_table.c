#include "token_table.h"

#include <string.h>

#include "alloc.h"
#include "text.h"

static void read_token(struct row *row, struct token *token)
{
    char role[NAME_SIZE];
    token->id = row_number(row);
    ROW_TEXT(row, token->name);
    ROW_TEXT(row, role);
    token->role = role_named(role);
    token->created = row_int(row);
    token->used = row_int(row);
    token->expires = row_int(row);
    struct hr_span hash = row_bytes(row);
    if (hash.size == HASH_SIZE)
        memcpy(token->hash, hash.data, HASH_SIZE);
}

struct token *token_table_list(struct db *db, size_t *count)
{
    struct token *tokens = NULL;
    struct row row = db_query(
        db, "SELECT id, name, role, created, used, expires, hash FROM tokens ORDER BY id", NULL);
    for (*count = 0; row_next(&row); ++*count) {
        tokens = xgrow(tokens, *count, sizeof *tokens);
        read_token(&row, &tokens[*count]);
    }
    return tokens;
}

uint64_t token_table_add(struct db *db, const struct token *token)
{
    uint64_t id =
        DB_NUMBER(db,
                  "INSERT OR IGNORE INTO tokens (name, role, created, expires, hash)"
                  " VALUES (?, ?, ?, ?, ?) RETURNING id",
                  DB_TEXT(token->name), DB_TEXT(role_name(token->role)), DB_INT(token->created),
                  DB_INT(token->expires), DB_BLOB(hr_span_of(token->hash, HASH_SIZE)));
    if (!id)
        db_refuse(db, STATUS_EXISTS, "there is already a token named \"%s\"", token->name);
    return id;
}

void token_table_remove(struct db *db, uint64_t id)
{
    DB_RUN(db, "DELETE FROM tokens WHERE id = ?", DB_INT(id));
}

void token_table_set_expiry(struct db *db, uint64_t id, int64_t expires)
{
    DB_RUN(db, "UPDATE tokens SET expires = ? WHERE id = ?", DB_INT(expires), DB_INT(id));
}

void token_table_set_used(struct db *db, uint64_t id, int64_t used)
{
    DB_RUN(db, "UPDATE tokens SET used = ?1 WHERE id = ?2 AND used != ?1", DB_INT(used),
           DB_INT(id));
}
