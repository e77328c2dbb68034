/*
 * What every fuzz target has. A target defines fuzz_one and fuzz_seeds. With HUBRING_SEEDS set to a
 * folder, its program writes the seeds there before it starts.
 */
#ifndef HUBRING_FUZZ_H
#define HUBRING_FUZZ_H

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "bytes.h"

struct seeds {
    const char *folder;
    unsigned count;
};

static void fuzz_one(struct hr_span input);
static void fuzz_seeds(struct seeds *seeds);

static void fuzz_add_seed(struct seeds *seeds, struct hr_span input)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/seed-%u", seeds->folder, seeds->count++);
    FILE *file = fopen(path, "wb");
    if (!file || fwrite(input.data, 1, input.size, file) != input.size || fclose(file) != 0)
        abort();
}

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    struct seeds seeds = {getenv("HUBRING_SEEDS"), 0};
    if (seeds.folder)
        fuzz_seeds(&seeds);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_one(hr_span_of(data, size));
    return 0;
}

#endif
