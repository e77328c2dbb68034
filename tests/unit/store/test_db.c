#include <stdio.h>

#include "db.h"
#include "testing.h"

static void any_number_of_statements_stay_prepared(void **state)
{
    (void)state;
    static char sql[500][sizeof "SELECT 4294967295"];
    struct db db;
    db_open(&db, ":memory:");
    for (unsigned i = 0; i < 2 * HR_COUNT(sql); i++) {
        unsigned n = i % HR_COUNT(sql);
        snprintf(sql[n], sizeof sql[n], "SELECT %u", n);
        assert_int_equal(db_number(db_query(&db, sql[n], NULL)), n);
    }
    assert_int_equal(db.statement_count, HR_COUNT(sql));
    assert_int_equal(db_finish(&db, NULL), STATUS_OK);
    db_close(&db);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(any_number_of_statements_stay_prepared)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
