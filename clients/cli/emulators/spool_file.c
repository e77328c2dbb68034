/* The content of a spool's file. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include "memory.h"
#include "output.h"
#include "spool.h"
#include "wire.h"

enum {
    BLOCK_SIZE = 64 * 1024,
    DAMAGED = S_ISVTX, /* a mode bit that means nothing on a file, and outlasts this process */
    HEX = 16,
};

static int read_all(int descriptor, struct hr_writer *content)
{
    while (content->size <= HR_MAX_PAYLOAD) {
        ssize_t size = read(descriptor, hr_reserve(content, BLOCK_SIZE), BLOCK_SIZE);
        content->size -= BLOCK_SIZE - (size < 0 ? 0 : (size_t)size);
        if (size <= 0)
            return size < 0 ? errno : 0;
    }
    return EFBIG;
}

int spool_read_file(const struct spool *spool, struct hr_writer *content, struct stat *status)
{
    *content = growing_writer();
    int descriptor = open(spool->file, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    int error = read_all(descriptor, content);
    if (!error && fstat(descriptor, status) != 0)
        error = errno;
    close(descriptor);
    return !error && status->st_mode & DAMAGED ? ENOSPC : error;
}

int spool_write_file(const struct spool *spool, struct hr_span content)
{
    int descriptor = open(spool->file, O_WRONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (descriptor < 0)
        return errno;
    struct output output = {.descriptor = descriptor};
    if (output_write(&output, content) && ftruncate(descriptor, (off_t)content.size) != 0)
        output.error = errno;
    close(descriptor);
    spool_mark_damaged(spool, output.error != 0);
    return output.error;
}

void spool_mark_damaged(const struct spool *spool, bool damaged)
{
    chmod(spool->file, S_IRUSR | S_IWUSR | (damaged ? DAMAGED : 0));
}

bool spool_is_full(const struct spool *spool)
{
    struct statvfs system;
    return fstatvfs(spool->lock, &system) == 0 && system.f_blocks && !system.f_bavail;
}

static void sync_path(int parent, const char *path)
{
    int descriptor = openat(parent, path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
}

void spool_sync_file(const struct spool *spool)
{
    sync_path(AT_FDCWD, spool->file);
    sync_path(spool->lock, "files");
    sync_path(spool->lock, "..");
}

/* FNV-1a */
uint64_t digest_of(struct hr_span image)
{
    uint64_t digest = UINT64_C(0xCBF29CE484222325);
    for (size_t i = 0; i < image.size; i++)
        digest = (digest ^ hr_u8_at(image, i)) * UINT64_C(0x100000001B3);
    return digest ? digest : 1;
}

uint64_t spool_digest(const struct spool *spool)
{
    return strtoull(text_field(spool->record, "digest"), NULL, HEX);
}

/* JSON's integers have no room for 64 unsigned bits. */
void spool_set_digest(struct spool *spool, uint64_t digest)
{
    json_object_set_new(spool->record, "digest", json_sprintf("%" PRIx64, digest));
}

bool spool_differs(const struct spool *spool, uint64_t digest)
{
    struct hr_writer image;
    int error = spool_read_file(spool, &image, &(struct stat){0});
    bool differs = error ? error != ENOENT : digest_of(hr_written(&image)) != digest;
    free(image.data);
    return differs;
}
