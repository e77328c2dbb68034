-- Times are milliseconds since 1970. A folded name has been through text_fold.

CREATE TABLE disks (
    id           INTEGER PRIMARY KEY AUTOINCREMENT CHECK (id < 1 << 27),
    name         TEXT NOT NULL,
    folded       TEXT NOT NULL,
    system       INTEGER NOT NULL, -- as on the wire
    protected    INTEGER NOT NULL,
    created      INTEGER NOT NULL,
    binned       INTEGER,          -- when it was deleted
    origin       BLOB,             -- SHA-256 of the file that it was imported from
    author       INTEGER,          -- the client instance that made every revision after...
    author_since INTEGER,          -- ...this one; NULL if the newest did not come over the wire
    wipe         INTEGER,          -- the first revision of a wipe that is not undone or dismissed

    -- The rest describes the newest revision, as of the last episode that was described.
    container    TEXT NOT NULL DEFAULT '',
    cylinders    INTEGER NOT NULL DEFAULT 0,
    heads        INTEGER NOT NULL DEFAULT 0,
    volume       TEXT NOT NULL DEFAULT '',
    files        INTEGER NOT NULL DEFAULT -1,
    free_bytes   INTEGER NOT NULL DEFAULT -1,
    wipe_lost    INTEGER NOT NULL DEFAULT 0,
    wipe_saved   INTEGER NOT NULL DEFAULT 0
);
CREATE UNIQUE INDEX disks_by_name ON disks (folded) WHERE binned IS NULL;
CREATE INDEX disks_by_system ON disks (system, folded) WHERE binned IS NULL;
CREATE INDEX disks_wiped ON disks (folded) WHERE binned IS NULL AND wipe IS NOT NULL;
CREATE INDEX disks_in_bin ON disks (binned) WHERE binned IS NOT NULL;
CREATE INDEX disks_by_origin ON disks (origin) WHERE origin IS NOT NULL;

-- The index for `find`. The rowid is the disk's. Lists have a name a line.
CREATE VIRTUAL TABLE words USING fts5 (
    name,            -- folded
    contents,        -- the volume's and the files' names, folded
    files UNINDEXED, -- the files' names
    tokenize = 'trigram case_sensitive 1', columnsize = 0
);

-- server/store/history.h explains the next three tables.
CREATE TABLE revisions (
    id        INTEGER PRIMARY KEY, -- disk << 36 | revision
    time      INTEGER NOT NULL,
    gap       INTEGER NOT NULL,    -- how many revisions lie between this one and its base
    container TEXT,                -- NULL where it and the shell are as in the base
    shell     BLOB,
    size      INTEGER NOT NULL,    -- of the delta before it was compressed; 0 if it was not
    delta     BLOB,                -- NULL if it is in large_deltas
    checksum  INTEGER NOT NULL     -- CRC-32 of all the above
);

CREATE TABLE large_deltas (
    id    INTEGER PRIMARY KEY,
    delta BLOB NOT NULL
);

CREATE TABLE keyframes (
    id        INTEGER PRIMARY KEY,
    time      INTEGER NOT NULL,
    gap       INTEGER NOT NULL,
    container TEXT,
    shell     BLOB,
    size      INTEGER NOT NULL,
    serial    INTEGER NOT NULL,    -- counts a disk's keyframes
    delta     BLOB NOT NULL,
    checksum  INTEGER NOT NULL
);

CREATE TABLE shells (
    disk INTEGER NOT NULL,
    hash BLOB NOT NULL,            -- SHA-256, before it was compressed
    size INTEGER NOT NULL,
    data BLOB NOT NULL,
    UNIQUE (disk, hash)
);

-- An episode lasts until the next one starts, so that a write need not update it.
CREATE TABLE episodes (
    disk      INTEGER NOT NULL,
    first     INTEGER NOT NULL,
    kind      TEXT NOT NULL,
    client    TEXT NOT NULL,
    started   INTEGER NOT NULL,
    note      TEXT NOT NULL,       -- what comparing catalogues cannot tell
    summary   TEXT NOT NULL,
    described INTEGER NOT NULL,    -- the summary covers its last revision
    wipe      INTEGER,             -- as in `disks` during this episode, for going back to it
    PRIMARY KEY (disk, first)
) WITHOUT ROWID;
CREATE INDEX episodes_undescribed ON episodes (disk, first) WHERE described = 0;
CREATE INDEX episodes_wipes ON episodes (disk, first) WHERE kind = 'wipe';

CREATE TABLE snapshots (
    disk     INTEGER NOT NULL,
    folded   TEXT NOT NULL,
    name     TEXT NOT NULL,
    revision INTEGER NOT NULL,
    created  INTEGER NOT NULL,
    PRIMARY KEY (disk, folded)
) WITHOUT ROWID;
CREATE INDEX snapshots_by_revision ON snapshots (disk, revision);

CREATE TABLE drives (
    client TEXT NOT NULL,
    unit   INTEGER NOT NULL,
    disk   INTEGER,
    PRIMARY KEY (client, unit)
) WITHOUT ROWID;

CREATE TABLE tokens (
    id      INTEGER PRIMARY KEY AUTOINCREMENT,
    name    TEXT NOT NULL UNIQUE,
    role    TEXT NOT NULL,
    created INTEGER NOT NULL,
    hash    BLOB NOT NULL          -- SHA-256 of the secret
);
