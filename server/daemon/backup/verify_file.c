#include "verify_file.h"

#include <stdio.h>

#include "alloc.h"
#include "backup_file.h"
#include "checksum.h"

static enum status print_verdict(struct backup_file *file, const char *name, const char *sha256,
                                 struct error *error)
{
    struct backup_summary summary;
    struct verify_report report;
    enum status status = backup_file_verify(file, sha256, &summary, &report, error);
    if (status == STATUS_OK) {
        struct hr_writer json = api_verdict(&summary, &report);
        fwrite(json.data, 1, json.size, stdout);
        fflush(stdout);
        buffer_free(&json);
    }
    free(report.flaws);
    if (report.flaw_count)
        return FAIL(error, STATUS_IO_ERROR, "%s is damaged", name);
    return status;
}

enum status verify_file(const struct options *options, struct error *error)
{
    char sha256[HASH_TEXT_SIZE];
    struct backup_file *file = NULL;
    enum status status = backup_file_open(options->backup, &file, error);
    if (status == STATUS_OK)
        status = checksum_expected(options, sha256, error);
    if (status == STATUS_OK)
        status = print_verdict(file, options->backup, sha256, error);
    backup_file_close(file);
    return status;
}
