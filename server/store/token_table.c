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
    struct hr_span hash = row_bytes(row);
    if (hash.size == HASH_SIZE)
        memcpy(token->hash, hash.data, HASH_SIZE);
}

struct token *token_table_list(struct db *db, size_t *count)
{
    struct token *tokens = NULL;
    struct row row =
        db_query(db, "SELECT id, name, role, created, hash FROM tokens ORDER BY id", NULL);
    for (*count = 0; row_next(&row); ++*count) {
        tokens = xgrow(tokens, *count, sizeof *tokens);
        read_token(&row, &tokens[*count]);
    }
    return tokens;
}

uint64_t token_table_add(struct db *db, const struct token *token)
{
    uint64_t id = DB_NUMBER(db,
                            "INSERT OR IGNORE INTO tokens (name, role, created, hash)"
                            " VALUES (?, ?, ?, ?) RETURNING id",
                            DB_TEXT(token->name), DB_TEXT(role_name(token->role)),
                            DB_INT(token->created), DB_BLOB(hr_span_of(token->hash, HASH_SIZE)));
    if (!id)
        db_refuse(db, STATUS_EXISTS, "there is already a token named \"%s\"", token->name);
    return id;
}

uint64_t token_table_remove(struct db *db, const char *name)
{
    uint64_t id = DB_NUMBER(db, "DELETE FROM tokens WHERE name = ? RETURNING id", DB_TEXT(name));
    if (!id)
        db_refuse(db, STATUS_NOT_FOUND, "there is no token named \"%s\"", name);
    return id;
}
