/*
 * TI-99: records in sectors. None crosses into the next sector. A fixed record is just its bytes.
 * A variable one has its length first, and FF after the last in a sector, if there is room.
 */
#include "plain_text.h"
#include "ti99.h"

static bool is_variable(const struct ti_header *header)
{
    return (header->flags & (TI_PROGRAM | TI_VARIABLE)) == TI_VARIABLE;
}

static size_t room_in_sector(const struct ti_file *file)
{
    return (TI_SECTOR_SIZE - file->data.size % TI_SECTOR_SIZE) % TI_SECTOR_SIZE;
}

static void close_sector(struct ti_file *file)
{
    if (is_variable(&file->header) && room_in_sector(file))
        hr_put_u8(&file->data, TI_END_OF_SECTOR);
    hr_put_fill(&file->data, 0, room_in_sector(file));
}

static size_t fixed_records_in(size_t size, size_t length)
{
    size_t in_tail = (size % TI_SECTOR_SIZE + length - 1) / length;
    size_t a_sector = TI_SECTOR_SIZE / length;
    return size / TI_SECTOR_SIZE * a_sector + (in_tail < a_sector ? in_tail : a_sector);
}

static uint16_t at_most_a_word(size_t count)
{
    return (uint16_t)(count < UINT16_MAX ? count : UINT16_MAX);
}

/* Works out the header's sizes from the data, and pads that to whole sectors. */
static void finish(struct ti_file *file)
{
    struct ti_header *header = &file->header;
    size_t size = file->data.size;
    close_sector(file);
    header->sectors = at_most_a_word(file->data.size / TI_SECTOR_SIZE);
    if (header->flags & (TI_PROGRAM | TI_VARIABLE))
        header->end_offset = (uint8_t)(size % TI_SECTOR_SIZE);
    if (!(header->flags & TI_PROGRAM))
        header->count = is_variable(header)
                            ? header->sectors
                            : at_most_a_word(fixed_records_in(size, header->record_length));
}

static void add_record(struct ti_file *file, struct hr_span record)
{
    bool variable = is_variable(&file->header);
    size_t needed = variable ? 1 + record.size + 1 : file->header.record_length;
    if (needed > room_in_sector(file))
        close_sector(file);
    if (variable)
        hr_put_u8(&file->data, (uint8_t)record.size);
    hr_put_span(&file->data, record);
    if (!variable)
        hr_put_fill(&file->data, file->header.flags & TI_INTERNAL ? 0 : ' ', needed - record.size);
}

static enum status add_line(void *context, struct hr_span line, size_t number, struct error *error)
{
    struct ti_file *file = context;
    if (line.size > file->header.record_length)
        return FAIL(error, STATUS_BAD_REQUEST,
                    "line %zu has %zu characters, and a record holds %u: shorten it, or give a "
                    "--type such as \"DIS/VAR 254\"",
                    number, line.size, file->header.record_length);
    if (file->data.size > (size_t)TI_CLUSTER_LIMIT * TI_SECTOR_SIZE)
        return FAIL(error, STATUS_DISK_FULL, "the text is larger than a TI file can be");
    add_record(file, line);
    return STATUS_OK;
}

enum status ti_from_lines(struct hr_span text, struct ti_file *file, struct error *error)
{
    enum status status = plain_text_lines(text, NULL, add_line, file, error);
    finish(file);
    return status;
}

void ti_from_records(struct hr_span records, struct ti_file *file)
{
    size_t length = file->header.record_length;
    for (struct hr_reader reader = hr_reader_at(records, 0); hr_left(&reader);)
        add_record(file,
                   hr_left(&reader) < length ? hr_get_rest(&reader) : hr_get_span(&reader, length));
    finish(file);
}

/* A file's records, one after another. */
struct records {
    struct hr_reader file, sector;
    size_t length; /* of a fixed record, or the most that a variable one may have */
    bool variable;
};

static bool at_sector_end(const struct records *records)
{
    const struct hr_reader *sector = &records->sector;
    if (!records->variable)
        return hr_left(sector) < records->length;
    bool is_length = sector->at == 0 && records->length >= TI_END_OF_SECTOR;
    return !hr_left(sector) ||
           (hr_u8_at(sector->bytes, sector->at) == TI_END_OF_SECTOR && !is_length);
}

/* False at the end, and where a record overruns its sector, which sets `sector.failed`. */
static bool next_record(struct records *records, struct hr_span *record)
{
    while (at_sector_end(records)) {
        size_t left = hr_left(&records->file);
        if (left == 0)
            return false;
        size_t size = left < TI_SECTOR_SIZE ? left : TI_SECTOR_SIZE;
        records->sector = hr_reader_at(hr_get_span(&records->file, size), 0);
    }
    size_t length = records->variable ? hr_get_u8(&records->sector) : records->length;
    *record = hr_get_span(&records->sector, length);
    return !records->sector.failed;
}

static bool are_variable_records(struct hr_span raw, size_t length)
{
    struct records records = {.file = hr_reader_at(raw, 0), .length = length, .variable = true};
    struct hr_span record;
    while (next_record(&records, &record))
        if (record.size > length)
            return false;
    return !records.sector.failed;
}

void ti_pack_records(struct hr_span records, struct ti_file *file)
{
    for (struct hr_reader reader = hr_reader_at(records, 0); hr_left(&reader);) {
        size_t size = hr_get_u8(&reader);
        add_record(file, hr_get_span(&reader, size));
    }
    finish(file);
}

void ti_unpack_records(struct hr_span raw, struct hr_writer *out)
{
    struct records records = {.file = hr_reader_at(raw, 0), .variable = true};
    for (struct hr_span record; next_record(&records, &record);) {
        hr_put_u8(out, (uint8_t)record.size);
        hr_put_span(out, record);
    }
}

enum status ti_from_raw(struct hr_span raw, struct ti_file *file, struct error *error)
{
    if (is_variable(&file->header) && !are_variable_records(raw, file->header.record_length))
        return FAIL(error, STATUS_BAD_REQUEST,
                    "the file is not sectors of variable records of up to %u bytes: put it as "
                    "text, as a TIFILES file, or as a PROGRAM",
                    file->header.record_length);
    hr_put_span(&file->data, raw);
    finish(file);
    file->header.end_offset = (uint8_t)(raw.size % TI_SECTOR_SIZE);
    return STATUS_OK;
}

enum status ti_to_text(struct file_export *out)
{
    const struct dos_file *file = out->file;
    struct ti_header header = ti_header_get(listing_read(out->listing, ti_descriptor_of(file)));
    if (ti_list_basic(out))
        return STATUS_OK;
    if (header.flags & (TI_PROGRAM | TI_INTERNAL))
        return FAIL(out->error, STATUS_UNSUPPORTED,
                    "%s is of type %s, and only DIS files and BASIC programs have a text form",
                    file->name, file->type);
    struct records records = {.file = hr_reader_at(out->raw, 0),
                              .length = (size_t)file->record_length,
                              .variable = is_variable(&header)};
    struct hr_span record;
    for (long done = 0; done != file->records && next_record(&records, &record); done++) {
        while (!records.variable && record.size && hr_u8_at(record, record.size - 1) == ' ')
            record.size--;
        for (size_t i = 0; i < record.size; i++)
            plain_text_put(out->content, hr_u8_at(record, i), NULL);
        hr_put_u8(out->content, '\n');
    }
    out->extension = ".txt";
    if (records.sector.failed)
        return FAIL(out->error, STATUS_DAMAGED,
                    "a record of %s overruns its sector: only the text before it can be salvaged",
                    file->name);
    return STATUS_OK;
}
