
-- server/store/include/epochs.h explains this. The first row's id is the library's.
CREATE TABLE epochs (
    serial INTEGER PRIMARY KEY,
    id     INTEGER NOT NULL
);
INSERT INTO epochs (id) VALUES (random() | 1);

-- The KEEP that made a disk, so that the same one sent again makes no other.
ALTER TABLE disks ADD COLUMN keep_hash BLOB;
ALTER TABLE disks ADD COLUMN keep_connection INTEGER;
CREATE INDEX disks_by_keep ON disks (keep_hash) WHERE keep_hash IS NOT NULL;

-- Disks that are purged, and whose history is still being removed.
CREATE TABLE purges (
    disk INTEGER PRIMARY KEY
);

-- Folders, origins, tags and notes

ALTER TABLE disks ADD COLUMN folder     TEXT NOT NULL DEFAULT ''; -- "Games/Arcade"; empty at the top
ALTER TABLE disks ADD COLUMN folder_key TEXT NOT NULL DEFAULT ''; -- "games/arcade/"
ALTER TABLE disks ADD COLUMN note       TEXT NOT NULL DEFAULT '';
ALTER TABLE disks ADD COLUMN sort_key   BLOB NOT NULL DEFAULT x''; -- from text_sort_key

-- These describe the newest revision, like `container`.
ALTER TABLE disks ADD COLUMN changed      INTEGER NOT NULL DEFAULT 0;
ALTER TABLE disks ADD COLUMN size         INTEGER NOT NULL DEFAULT 0; -- of its image file
ALTER TABLE disks ADD COLUMN extension    TEXT NOT NULL DEFAULT '';   -- of its image file
ALTER TABLE disks ADD COLUMN formats      TEXT NOT NULL DEFAULT '';   -- "vz,hfe": that hold it whole
ALTER TABLE disks ADD COLUMN faults       INTEGER NOT NULL DEFAULT 0;
ALTER TABLE disks ADD COLUMN severity     TEXT NOT NULL DEFAULT '';   -- of the worst fault
ALTER TABLE disks ADD COLUMN sectors_hash BLOB;                       -- NULL if it has no sectors

-- With the system in it, an index gives one system's disks in order without a look at the others.
CREATE INDEX disks_by_sort_key ON disks (sort_key, id, system) WHERE binned IS NULL;
CREATE INDEX disks_by_changed ON disks (changed, id, system) WHERE binned IS NULL;
CREATE INDEX disks_by_size ON disks (size, id, system) WHERE binned IS NULL;
CREATE INDEX disks_by_folder ON disks (folder_key, sort_key) WHERE binned IS NULL;
CREATE INDEX disks_by_sectors ON disks (sectors_hash) WHERE binned IS NULL;
CREATE INDEX disks_damaged ON disks (sort_key) WHERE binned IS NULL AND faults > 0;

-- The paths that a disk's image was imported from, numbered from 1.
CREATE TABLE origins (
    disk     INTEGER NOT NULL,
    number   INTEGER NOT NULL,
    path     TEXT NOT NULL,
    imported INTEGER NOT NULL,
    PRIMARY KEY (disk, number)
) WITHOUT ROWID;

CREATE TABLE tags (
    disk   INTEGER NOT NULL,
    folded TEXT NOT NULL,
    name   TEXT NOT NULL,
    PRIMARY KEY (disk, folded)
) WITHOUT ROWID;
CREATE INDEX tags_by_name ON tags (folded);

-- The search indexes. server/store/include/name_index.h and file_index.h explain them.

DROP TABLE words;
CREATE VIRTUAL TABLE names USING fts5 (lines, tokenize = 'trigram case_sensitive 1', columnsize = 0);

CREATE TABLE file_lists (
    disk   INTEGER PRIMARY KEY,
    names  BLOB NOT NULL,          -- a name a line
    hashes BLOB NOT NULL           -- the SHA-256 of each; zeros for a file that cannot be read
);

CREATE TABLE text_filters (
    disk INTEGER PRIMARY KEY,
    bits BLOB NOT NULL
);

-- Disks that the indexer has yet to describe in this format.
CREATE TABLE unindexed (disk INTEGER PRIMARY KEY);
INSERT INTO unindexed SELECT id FROM disks;

-- The disk that was taken from a bridge's drive. It may not write that until a disk is inserted.
ALTER TABLE drives ADD COLUMN evicted INTEGER;
