#include "assets.h"

#include <string.h>

#include "embedded.h"

extern const struct embedded_file embedded_web[], embedded_js[];

/* The folders are mounted as they lie in the source, so one import path serves in both. */
static const struct embedded_file *find(const char *path)
{
    static const struct {
        const char *prefix;
        const struct embedded_file *files;
    } mounts[] = {{"/", embedded_web}, {"/clients/js/", embedded_js}};

    for (size_t i = 0; i < HR_COUNT(mounts); i++) {
        size_t length = strlen(mounts[i].prefix);
        if (strncmp(path, mounts[i].prefix, length) != 0)
            continue;
        for (const struct embedded_file *file = mounts[i].files; file->path; file++)
            if (strcmp(file->path, path + length) == 0)
                return file;
    }
    return NULL;
}

static const char *type_of(const char *path)
{
    static const struct {
        const char *extension, *type;
    } types[] = {
        {".css", "text/css; charset=utf-8"},
        {".html", "text/html; charset=utf-8"},
        {".ico", "image/x-icon"},
        {".js", "text/javascript; charset=utf-8"},
        {".png", "image/png"},
        {".svg", "image/svg+xml"},
        {".webmanifest", "application/manifest+json"},
    };
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < HR_COUNT(types); i++)
        if (strcmp(extension, types[i].extension) == 0)
            return types[i].type;
    return "application/octet-stream";
}

bool assets_serve(const char *path, struct reply *reply)
{
    const struct embedded_file *file = find(strcmp(path, "/") == 0 ? "/index.html" : path);
    if (!file)
        return false;
    reply->revalidate = true;
    reply->type = type_of(file->path);
    hr_put_span(&reply->body, file->bytes);
    return true;
}
