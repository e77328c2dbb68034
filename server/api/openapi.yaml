openapi: 3.1.0
info:
  title: Hubring
  version: '1'
  license: { name: MIT, identifier: MIT }
  description: |
    Disks go by number; `/lookup` finds the number of a name. Other names travel in the query or in
    a JSON body, never in the path. Whatever a JSON body holds may be given in the query instead.
    A parameter that a route does not know is refused. Replies may gain fields.

    An upload is the plain request body, of any content type but a multipart form, with a `Content-Length`.

    `x-role` is the least role that a route needs. With `x-owner`, a disk's owner needs only `write`.
    A change to a disk that is read-only for the caller is DENIED. A disk that is hidden from the
    caller is in no list, count or event, and is NO_DISK by name or number.

    The request header `Hubring-Client` names the
    caller in the history; it defaults to the token's name, or `http`. That header, and the reply
    headers `Hubring-Filename` and `Hubring-Warning`, hold percent-encoded UTF-8.

    A reply's header `Hubring-Epoch` says in which history its disk and revision numbers hold. Every
    route takes that back as `if_epoch`, and answers OTHER_LIBRARY (409) if the server now has
    another library or a restored backup.

    Times are UTC, as `2026-03-01T12:00:00.000Z`. What is unknown or absent is null.
servers: [{ url: /api/v1 }]
security: [{ token: [] }, {}]

paths:
  /health:
    get:
      summary: Whether the server is up, and its latest commit succeeded
      x-role: none
      security: []
      responses:
        200:
          description: It is well
          content:
            application/json:
              schema: { type: object, properties: { status: { const: OK } } }
        default: &error { $ref: '#/components/responses/Error' }
  /whoami:
    get:
      summary: The caller's role, and the server's version and wire port
      x-role: read
      responses:
        200:
          description: The caller and the server
          content: { application/json: { schema: { $ref: '#/components/schemas/Whoami' } } }
        default: *error
  /openapi.yaml:
    get:
      summary: This file
      x-role: read
      responses:
        200: { description: This file, content: { application/yaml: {} } }
        default: *error
  /routes:
    get:
      summary: The routes that this server has
      x-role: read
      responses:
        200:
          description: The route table
          content: { application/json: { schema: { $ref: '#/components/schemas/Routes' } } }
        default: *error
  /systems:
    get:
      summary: The tables of systems, containers and emulators
      x-role: read
      responses:
        200:
          description: What the server knows
          content: { application/json: { schema: { $ref: '#/components/schemas/Systems' } } }
        default: *error
  /events:
    get:
      summary: A live stream of changes
      description: |
        Server-sent events, each one line `data: {Change}` and an empty line. The first comes at
        once, with `all` set. Changes are merged, five events a second at most. A comment line
        (`:`) comes every 15 s. The stream ends if its token is revoked.
      x-role: read
      responses:
        200:
          description: The stream
          content: { text/event-stream: { schema: { $ref: '#/components/schemas/Change' } } }
        default: *error
  /session:
    post:
      summary: Open a session, which can hold disks for as long as this reply is read
      x-role: read
      parameters:
        - &session
          name: session
          in: query
          required: true
          description: Up to 16 hex digits, picked at random once; as `instance` on the wire
          schema: { type: string }
      responses:
        200:
          description: The stream, as of /events
          content: { text/event-stream: { schema: { $ref: '#/components/schemas/Change' } } }
        default: *error
    get:
      summary: A session's state, from memory; BAD_HANDLE if it has ended
      x-role: read
      parameters: [*session]
      responses:
        200:
          description: The state
          content:
            application/json:
              schema:
                type: object
                properties:
                  library: { type: string }
                  epoch: { type: string }
                  changes: { type: integer, description: Grows whenever any disk changes }
                  held:
                    {
                      type: array,
                      items: { type: integer },
                      description: The disks that it still holds,
                    }
        default: *error

  /disks:
    get:
      summary: A page of disks
      x-role: read
      parameters:
        - &system { name: system, in: query, schema: { $ref: '#/components/schemas/System' } }
        - &binned { name: binned, in: query, schema: { type: boolean } }
        - &folder
          name: folder
          in: query
          description: Only disks that are directly in it. Empty or `/` is the top
          schema: { type: string }
        - &subfolders
          name: subfolders
          in: query
          description: Those in the folders below it too
          schema: { type: boolean }
        - &tag { name: tag, in: query, schema: { type: string } }
        - &damaged
          name: damaged
          in: query
          description: Only disks whose `damage` is not null
          schema: { type: boolean }
        - &ofOwner
          name: owner
          in: query
          description: Only that member's disks. Empty is those with no owner
          schema: { type: string }
        - &ofAccess { name: access, in: query, schema: &access { enum: [open, read-only, hidden] } }
        - name: format
          in: query
          description: Only disks that this container holds whole
          schema: { type: string }
        - name: wiped
          in: query
          description: Only disks whose `wipe` is not null
          schema: { type: boolean }
        - name: sort
          in: query
          description: |
            `name` puts numbers in their natural order, and the others have the greatest first.
            Without it, names go byte by byte, and the bin has the last deleted first.
          schema: { enum: [name, changed, added, size] }
        - { name: reverse, in: query, schema: { type: boolean } }
        - name: brief
          in: query
          description: |
            For long lists. Each disk has only `id`, `created`, `name`, `folder`, `system`, `size`,
            `container`, `extension`, `revision`, `changed`, `protected` and `may.write`.
          schema: { type: boolean }
        - &limit { $ref: '#/components/parameters/limit' }
        - &after { $ref: '#/components/parameters/after' }
      responses:
        200:
          description: The page
          content: { application/json: { schema: { $ref: '#/components/schemas/Disks' } } }
        default: *error
    post:
      summary: Make a blank disk, as its DOS would format it
      x-role: write
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [name, system]
              properties:
                name: &string { type: string }
                system: { $ref: '#/components/schemas/System' }
                geometry: *string
                format: { type: string, description: A container }
                volume: { type: string, description: 'The name on the disk itself, if not `name`' }
                replace:
                  type: boolean
                  description: A disk of that name gets the blank one as its next revision
                folder: *string
      responses:
        201: &disk { $ref: '#/components/responses/Disk' }
        default: *error
    patch:
      summary: Move, tag, protect, give away or set the access of up to 1,000 disks
      x-role: admin
      x-owner: true
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [disks]
              properties:
                disks: &diskIds
                  type: array
                  items: { type: integer }
                  description: In a query, `1,2,3`
                folder: *string
                tag: &tagList { type: string, description: 'One, or several parted by commas' }
                untag: *tagList
                protected: { type: boolean }
                owner: &newOwner
                  type: string
                  description: A token's name, or NOT_FOUND. Empty is nobody, and is for admins
                access: *access
      responses:
        200: &bulk
          description: Each disk was tried, whatever became of the others
          content: { application/json: { schema: { $ref: '#/components/schemas/Bulk' } } }
        default: *error
    delete:
      summary: Move up to 1,000 disks to the bin
      x-role: admin
      x-owner: true
      parameters: [{ name: disks, in: query, required: true, explode: false, schema: *diskIds }]
      responses: { 200: *bulk, default: *error }
  /bin:
    delete:
      summary: Purge every disk in the bin
      x-role: admin
      responses: { 200: *bulk, default: *error }
  /bin/restore:
    post:
      summary: Take up to 1,000 disks out of the bin
      x-role: admin
      x-owner: true
      requestBody: &someDisks
        content:
          application/json:
            schema: { type: object, required: [disks], properties: { disks: *diskIds } }
      responses: { 200: *bulk, default: *error }
  /bin/purge:
    post:
      summary: Purge up to 1,000 disks that are in the bin
      x-role: admin
      requestBody: *someDisks
      responses: { 200: *bulk, default: *error }
  /lookup:
    get:
      summary: The disk of a name, whatever its case; in the bin, the one deleted last
      x-role: read
      parameters: [&name { name: name, in: query, required: true, schema: *string }, *binned]
      responses: { 200: *disk, default: *error }
  /search:
    get:
      summary: A page of the disks that match a text
      description: |
        It looks in the names of disks, origins, files, volumes, folders and tags, and in notes, and
        gives the best match first. Case is ignored, and `.` is the same as `/`. Text with `*` or
        `?` is a pattern for a whole name.
      x-role: read
      parameters:
        - { name: text, in: query, required: true, schema: *string }
        - name: content
          in: query
          description: Look inside files instead, for plain text of three characters or more
          schema: { type: boolean }
        - name: count
          in: query
          description: Find the `total`, except with `content`
          schema: { type: boolean }
        - *system
        - *folder
        - *subfolders
        - *tag
        - *damaged
        - *binned
        - *ofOwner
        - *ofAccess
        - *limit
        - *after
      responses:
        200: &matches
          description: The page
          content: { application/json: { schema: { $ref: '#/components/schemas/Matches' } } }
        default: *error
  /folders:
    get:
      summary: The folders in a folder, or with `subfolders` all below it, in natural order
      x-role: read
      parameters:
        &filters [*system, *folder, *subfolders, *tag, *damaged, *binned, *ofOwner, *ofAccess]
      responses:
        200:
          description: The folders that hold a disk which passes the filters
          content: { application/json: { schema: { $ref: '#/components/schemas/Folders' } } }
        default: *error
    patch:
      summary: Rename or move a folder, with all below it
      x-role: admin
      requestBody:
        content:
          application/json:
            schema:
              { type: object, required: [folder, to], properties: { folder: *string, to: *string } }
      responses:
        200:
          description: How many disks moved
          content:
            application/json:
              schema: { type: object, properties: { moved: { type: integer } } }
        default: *error
  /tags:
    get:
      summary: The tags that are in use
      x-role: read
      parameters: *filters
      responses:
        200:
          description: The tags
          content: { application/json: { schema: { $ref: '#/components/schemas/Tags' } } }
        default: *error
  /duplicates:
    get:
      summary: A page of the groups of disks whose sectors hold the same data
      x-role: read
      parameters:
        [
          *system,
          *folder,
          *subfolders,
          *tag,
          *damaged,
          *binned,
          *ofOwner,
          *ofAccess,
          *limit,
          *after,
        ]
      responses:
        200:
          description: The page
          content: { application/json: { schema: { $ref: '#/components/schemas/Duplicates' } } }
        default: *error
  /merges:
    post:
      summary: Make one disk from the good sectors of 2 to 16 dumps
      description: Of good copies that differ it takes the commonest, and of equals the earliest.
      x-role: write
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [disks]
              properties: { disks: *diskIds, name: *string, dry_run: { type: boolean } }
      responses:
        200: &merge
          description: The report. 200 is that of a dry run, which needs no name
          content: { application/json: { schema: { $ref: '#/components/schemas/Merge' } } }
        201: *merge
        default: *error
  /export/paths:
    get:
      summary: A path for each image of an export. None clashes, or leads out of its folder
      x-role: read
      parameters:
        - &exportDisks { name: disks, in: query, explode: false, schema: *diskIds }
        - &exportFolders
          name: folders
          in: query
          description: In folders, under the names of all the files that each disk came from
          schema: { type: boolean }
        - &exportFormat { name: format, in: query, description: A container, schema: *string }
        - name: for
          in: query
          description: An emulator, whose containers give the extensions
          schema: *string
        - name: portable
          in: query
          description: For FAT, Windows and macOS, which ignore case and refuse some characters
          schema: { type: boolean }
        - *system
        - *folder
        - *subfolders
        - *tag
        - *damaged
        - *binned
        - *ofOwner
        - *ofAccess
      responses:
        200:
          description: The paths
          content: { application/json: { schema: { $ref: '#/components/schemas/ExportPaths' } } }
        default: *error
  /export/zip:
    get:
      summary: The images at their portable paths in a ZIP file, with SHA256SUMS
      description: A disk that cannot be exported is named in its `NOT EXPORTED.txt`.
      x-role: read
      parameters: &exportParameters
        - *exportDisks
        - *exportFolders
        - *exportFormat
        - *system
        - *folder
        - *subfolders
        - *tag
        - *damaged
        - *binned
        - *ofOwner
        - *ofAccess
      responses: &zip { 200: { $ref: '#/components/responses/Download' }, default: *error }
    post:
      summary: The same, for more `disks` than fit an address. They go in a JSON body
      x-role: read
      parameters: *exportParameters
      responses: *zip
  /imports:
    post:
      summary: Import an image file, or every image in an archive
      description: |
        A lone image that cannot be imported is an error. An archive gives 200 and a result for
        each member; a fault of the archive itself, or a limit, is a last result that has `failed`.
        Members whose bytes were imported before are skipped, and names are adapted to be free.
        The reply is sent as the work goes on, each result on a line of its own that starts with
        `{"path"` and may end with a comma, so a client can show progress.
      x-role: write
      parameters:
        - name: name
          in: query
          description: For a lone image, or one that is merely compressed. It must be free
          schema: *string
        - name: filename
          in: query
          description: The upload's own name. Its stem is the default name, adapted to be free
          schema: *string
        - *system
        - &format { name: format, in: query, description: A container, schema: *string }
        - { name: geometry, in: query, description: Of a raw image, schema: *string }
        - name: skip
          in: query
          description: |
            Treat a lone file as a member of a folder: skip it if it is known or no disk, and give
            any failure as its result
          schema: &boolean { type: boolean }
        - name: folder
          in: query
          description: The folder that the upload is in. Origins start with it
          schema: *string
        - name: bundle
          in: query
          description: |
            The body is a plain tar file that stands for a folder. Each file in it has its own
            limits, and `skip` is true unless it is given
          schema: *boolean
        - name: member
          in: query
          description: Import only the file with this `path`, as if it were a lone image
          schema: *string
        - name: programs
          in: query
          description: Put the loose programs of each folder on new disks, and pass over all else
          schema: *boolean
      requestBody: &upload { required: true, content: { application/octet-stream: {} } }
      responses:
        200:
          description: What became of each file
          content: { application/json: { schema: { $ref: '#/components/schemas/Imports' } } }
        default: *error

  /disks/{disk}:
    parameters: &id [{ $ref: '#/components/parameters/disk' }]
    get:
      summary: One disk, also from the bin
      x-role: read
      responses: { 200: *disk, default: *error }
    patch:
      summary: Rename, move, tag, protect or give away a disk, or set its note or its access
      x-role: admin
      x-owner: true
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                name: *string
                protected: *boolean
                folder: { type: string, description: Empty for the top }
                note: { type: string, description: 'Up to 2,000 bytes; empty for none' }
                tag: *tagList
                untag: *tagList
                owner: *newOwner
                access: *access
      responses: { 200: *disk, default: *error }
    delete:
      summary: Move a disk to the bin
      x-role: admin
      x-owner: true
      responses: { 200: *disk, default: *error }
  /disks/{disk}/origins:
    parameters: *id
    get:
      summary: The paths that a disk's image was imported from, oldest first
      x-role: read
      responses:
        200:
          description: The origins
          content: { application/json: { schema: { $ref: '#/components/schemas/Origins' } } }
        default: *error
  /disks/{disk}/restore:
    parameters: *id
    post:
      summary: Take a disk out of the bin, under its old name or a new one
      x-role: admin
      x-owner: true
      requestBody:
        content: { application/json: { schema: { type: object, properties: { name: *string } } } }
      responses: { 200: *disk, default: *error }
  /disks/{disk}/purge:
    parameters: *id
    post:
      summary: Discard a disk that is in the bin, with all its history
      x-role: admin
      responses: { 200: &done { $ref: '#/components/responses/Done' }, default: *error }
  /disks/{disk}/evict:
    parameters: *id
    post:
      summary: Take a disk from its writer; NOT_FOUND if it has none
      x-role: admin
      x-owner: true
      requestBody:
        content:
          application/json:
            schema:
              type: object
              description: Each refuses with STALE if the writer is another
              properties: { if_client: *string, if_connection: { type: integer } }
      responses:
        200:
          description: Who was writing
          content:
            application/json:
              schema:
                type: object
                properties: { client: *string, member: { type: [string, 'null'] } }
        default: *error
  /disks/{disk}/image:
    parameters: *id
    get:
      summary: Export the image file, by default in the disk's own container
      x-role: read
      parameters:
        - &at { $ref: '#/components/parameters/at' }
        - *format
        - { name: force, in: query, description: Accept a LOSSY conversion, schema: *boolean }
        - name: for
          in: query
          description: An emulator of `/systems`. The file is in a container and shape that it loads
          schema: *string
        - name: writable
          in: query
          description: Clear the container's own write-protect byte
          schema: *boolean
      responses: { 200: &download { $ref: '#/components/responses/Download' }, default: *error }
    put:
      summary: Make a changed image file the next revision
      x-role: write
      parameters:
        - name: if_revision
          in: query
          schema: &ifRevision
            type: integer
            description: Refuse with STALE unless this is the disk's newest revision
        - name: keep_sectors
          in: query
          description: Refuse with LOSSY a file that has fewer sectors than the disk
          schema: *boolean
        - name: fork
          in: query
          description: >-
            When the file becomes a new disk. A conflict is STALE, BUSY, WRITE_PROTECTED, NO_DISK
            or a read-only disk
          schema: { enum: [never, on-conflict, always], default: never }
        - name: session
          in: query
          description: >-
            Write as this session. Its puts join into episodes, it displaces no other writer, its
            own later revisions pass `if_revision`, and a repeated fork makes one disk
          schema: *string
        - { name: name, in: query, description: For the fork of a purged disk, schema: *string }
        - { name: system, in: query, description: Likewise, schema: *string }
      requestBody: *upload
      responses:
        200: { $ref: '#/components/responses/Outcome' }
        201:
          description: The file has become a new disk, which `revision` is of
          content: { application/json: { schema: { $ref: '#/components/schemas/ForkOutcome' } } }
        default: *error
  /disks/{disk}/hold:
    parameters: *id
    put:
      summary: Make a session the disk's writer; BUSY if it has another
      description: On a disk that is read-only for the caller it succeeds, and holds off nobody.
      x-role: write
      parameters:
        - *session
        - { name: if_revision, in: query, schema: *ifRevision }
        - name: holder
          in: query
          description: The client to show in the disk's `users`, if the session acts for another
          schema: *string
      responses:
        200:
          description: The newest revision
          content:
            application/json:
              schema: { type: object, properties: { revision: { type: integer } } }
        default: *error
    delete:
      summary: Give up a session's hold on the disk
      x-role: write
      parameters: [*session]
      responses:
        200: { description: Done, content: { application/json: { schema: { type: object } } } }
        default: *error
  /disks/{disk}/containers:
    parameters: *id
    get:
      summary: How well each container holds the disk, and what each emulator would get
      x-role: read
      parameters: [*at]
      responses:
        200:
          description: Every container
          content: { application/json: { schema: { $ref: '#/components/schemas/Fits' } } }
        default: *error

  /disks/{disk}/catalogue:
    parameters: *id
    get:
      summary: The catalogue, with the faults of the file system and of all sectors
      x-role: read
      parameters:
        - *at
        - { name: deleted, in: query, description: List deleted files too, schema: *boolean }
        - name: match
          in: query
          description: List only the files that this pattern matches
          schema: &pattern
            type: string
            description: >-
              `*` stands for any characters and `?` for one. Case is ignored, and `.` equals `/`.
              If it is a file's very name, it matches that file alone
      responses:
        200:
          description: The catalogue
          content: { application/json: { schema: { $ref: '#/components/schemas/Catalogue' } } }
        default: *error
    patch:
      summary: Set the command that the DOS runs when it starts
      x-role: write
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [auto]
              properties: { auto: { type: string, description: Empty for none } }
      responses:
        200: &fileOutcome
          description: One revision was made, or none if nothing changed
          content: { application/json: { schema: { $ref: '#/components/schemas/FileOutcome' } } }
        default: *error
  /disks/{disk}/file:
    parameters: *id
    get:
      summary: Get a file
      x-role: read
      parameters:
        - *name
        - *at
        - &form { $ref: '#/components/parameters/form' }
        - { name: salvage, in: query, description: Accept a DAMAGED file, schema: *boolean }
      responses: { 200: *download, default: *error }
    put:
      summary: Put a file
      x-role: write
      parameters:
        - name: name
          in: query
          description: By default from the host file's header, or else from `filename`
          schema: *string
        - { name: filename, in: query, description: The host file's name, schema: *string }
        - *form
        - &refuseImage
          name: refuse_image
          in: query
          description: Answer AMBIGUOUS if a file is the image of a whole disk
          schema: *boolean
        - &replaceFile
          name: replace
          in: query
          description: A file of that name, whose type and load address are then the defaults
          schema: *boolean
        - &fileType {
            name: type,
            in: query,
            description: 'Such as `B` or `DIS/VAR 80`',
            schema: *string,
          }
        - &fileStart
          name: start
          in: query
          description: The load address, in decimal or as 0x7AE9, $7AE9 or 7AE9h
          schema: *string
        - &fileProtected { name: protected, in: query, schema: *boolean }
        - &fileHidden { name: hidden, in: query, schema: *boolean }
        - &ifFilesRevision { name: if_revision, in: query, schema: *ifRevision }
      requestBody: *upload
      responses: { 200: *fileOutcome, default: *error }
    patch:
      summary: Change a file's attributes
      x-role: write
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [name]
              properties:
                name: *string
                type: *string
                start: { type: [string, integer] }
                protected: *boolean
                hidden: *boolean
      responses: { 200: *fileOutcome, default: *error }
    delete:
      summary: Remove a file
      x-role: write
      parameters: [*name, *ifFilesRevision]
      responses: { 200: *fileOutcome, default: *error }
  /disks/{disk}/files:
    parameters: *id
    put:
      summary: Put several files as one revision, all or none
      x-role: write
      parameters:
        [
          *form,
          *refuseImage,
          *replaceFile,
          *fileType,
          *fileStart,
          *fileProtected,
          *fileHidden,
          *ifFilesRevision,
        ]
      requestBody:
        description: A part with a `filename` for each file, and at most 512
        content: { multipart/form-data: {} }
      responses: { 200: *fileOutcome, default: *error }
    delete:
      summary: Remove the files that a pattern matches as one revision, all or none
      x-role: write
      parameters: [{ name: match, in: query, required: true, schema: *pattern }, *ifFilesRevision]
      responses: { 200: *fileOutcome, default: *error }
  /disks/{disk}/file/copy:
    parameters: *id
    post:
      summary: Copy files to this disk, with their bytes and all that their entries say
      description: Give `name` or `match`. With `match`, a file that is damaged is `skipped`.
      x-role: write
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                from_disk: { type: integer, description: Of the same system; by default this one }
                at: { type: [string, integer], description: A revision or snapshot of that disk }
                name: *string
                match: *pattern
                to: { type: string, description: The copy's name }
                replace: *boolean
                if_revision: *ifRevision
      responses: { 200: *fileOutcome, default: *error }
  /disks/{disk}/file/diff:
    parameters: *id
    get:
      summary: The lines of a BASIC program or text file that differ between two revisions
      x-role: read
      parameters:
        - *name
        - name: from
          in: query
          required: true
          description: A number or a snapshot's name. Where a revision lacks the file, it is empty
          schema: *string
        - { name: to, in: query, description: By default the newest, schema: *string }
        - { name: from_disk, in: query, description: That has `from`, schema: { type: integer } }
      responses:
        200:
          description: The changes in order, each run of removed lines before what replaces it
          content:
            application/json:
              schema:
                type: object
                required: [from, to, basic, characters, lines]
                properties:
                  from: { type: integer }
                  to: { type: integer }
                  basic: *boolean
                  characters: &characters { enum: [ascii, laser, genie, german] }
                  lines:
                    type: array
                    items:
                      type: object
                      required: [change, line, text]
                      properties:
                        change: { enum: [added, removed] }
                        line: { type: integer, description: 'From 1, in the text that has it' }
                        text: *string
        default: *error
  /disks/{disk}/file/rename:
    parameters: *id
    post:
      summary: Rename a file
      x-role: write
      requestBody:
        content:
          application/json:
            schema:
              { type: object, required: [name, to], properties: { name: *string, to: *string } }
      responses: { 200: *fileOutcome, default: *error }
  /disks/{disk}/file/undelete:
    parameters: *id
    post:
      summary: Bring back a deleted file, under its old name or as `to`
      x-role: write
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [name], properties: { name: *string, to: *string } }
      responses: { 200: *fileOutcome, default: *error }
  /disks/{disk}/copies:
    parameters: *id
    get:
      summary: A page of the disks that hold a file with the same bytes as this one
      x-role: read
      parameters: [*name, *at, *limit, *after]
      responses: { 200: *matches, default: *error }
  /disks/{disk}/hashes:
    parameters: *id
    get:
      summary: The SHA-256 of the image file, and of the sectors' data
      x-role: read
      parameters: [*at]
      responses:
        200:
          description: The hashes
          content: { application/json: { schema: { $ref: '#/components/schemas/Hashes' } } }
        default: *error
  /disks/{disk}/map:
    parameters: *id
    get:
      summary: Every sector, with its owner and state
      x-role: read
      parameters: [*at]
      responses:
        200:
          description: The map
          content: { application/json: { schema: { $ref: '#/components/schemas/Map' } } }
        default: *error
  /disks/{disk}/sector:
    parameters: *id
    get:
      summary: One sector, by `position` on its track, by its number `r`, or by `n`
      x-role: read
      parameters:
        - *at
        - { name: cylinder, in: query, required: true, schema: &integer { type: integer } }
        - { name: head, in: query, schema: { type: integer, default: 0 } }
        - { name: position, in: query, schema: *integer }
        - { name: r, in: query, schema: *integer }
        - { name: n, in: query, schema: *integer }
        - &by
          name: by
          in: query
          description: What `n` counts, as in an address of the wire protocol
          schema: { enum: [id, position, logical], default: id }
      responses:
        200:
          description: The sector
          content: { application/json: { schema: { $ref: '#/components/schemas/SectorData' } } }
        default: *error
    put:
      summary: Write one sector, as a wire client would. BUSY while the disk has a writer
      x-role: write
      parameters:
        - { name: cylinder, in: query, required: true, schema: *integer }
        - { name: head, in: query, schema: { type: integer, default: 0 } }
        - { name: n, in: query, required: true, schema: *integer }
        - *by
        - { name: mark, in: query, description: 'A new data mark, 248 to 251', schema: *integer }
        - name: offset
          in: query
          description: Write the body from this byte on. Otherwise it has the sector's size
          schema: *integer
        - { name: fill, in: query, description: 'Every byte, in place of a body', schema: *integer }
      requestBody: *upload
      responses: { 200: { $ref: '#/components/responses/Outcome' }, default: *error }

  /disks/{disk}/log:
    parameters: *id
    get:
      summary: A page of episodes, newest first
      x-role: read
      parameters: [*limit, *after]
      responses:
        200:
          description: The page
          content: { application/json: { schema: { $ref: '#/components/schemas/Log' } } }
        default: *error
  /disks/{disk}/episode:
    parameters: *id
    get:
      summary: The episode that holds a revision, however old
      x-role: read
      parameters: [{ name: revision, in: query, required: true, schema: *integer }]
      responses:
        200:
          description: The episode, and the ranges of its revisions that have not been pruned
          content:
            application/json:
              schema:
                type: object
                properties:
                  episode: { $ref: '#/components/schemas/Log/properties/episodes/items' }
                  kept:
                    type: array
                    items: { type: object, properties: { first: *integer, last: *integer } }
        default: *error
  /disks/{disk}/diff:
    parameters: *id
    get:
      summary: The files and sectors that differ between two revisions, or two disks
      x-role: read
      parameters:
        - name: from_disk
          in: query
          description: The disk that `from` is a revision of, if it is another
          schema: { type: integer }
        - name: from
          in: query
          required: true
          description: A number or a snapshot's name. 0 is the empty disk before the first revision
          schema: *string
        - { name: to, in: query, description: By default the newest, schema: *string }
      responses:
        200:
          description: The difference
          content: { application/json: { schema: { $ref: '#/components/schemas/Diff' } } }
        default: *error
  /disks/{disk}/undo:
    parameters: *id
    post:
      summary: Go back to before the last episode, or the last wipe
      description: |
        Unless the caller is the disk's owner or an admin, every episode that this takes back must
        be of the caller's member. Otherwise it is DENIED.
      x-role: write
      requestBody:
        content:
          application/json:
            schema: { type: object, properties: { wipe: *boolean, if_revision: *ifRevision } }
      responses: { 200: &outcome { $ref: '#/components/responses/Outcome' }, default: *error }
  /disks/{disk}/rollback:
    parameters: *id
    post:
      summary: Go back to a revision
      x-role: admin
      x-owner: true
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [to]
              properties:
                to: &revision { $ref: '#/components/schemas/Revision' }
                if_revision: *ifRevision
      responses: { 200: *outcome, default: *error }
  /disks/{disk}/fork:
    parameters: *id
    post:
      summary: Make a new disk of a revision
      x-role: write
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [name]
              properties:
                name: *string
                at: *revision
                adapt: { type: boolean, description: 'If the name is taken, find one like it' }
      responses: { 201: *disk, default: *error }
  /disks/{disk}/wipe:
    parameters: *id
    delete:
      summary: Dismiss the notice of a wipe. The history keeps the wipe
      x-role: admin
      x-owner: true
      parameters:
        - name: if_wipe
          in: query
          description: Refuse with STALE if the wipe that stands has another `first`
          schema: *integer
      responses: { 200: *disk, default: *error }
  /disks/{disk}/snapshots:
    parameters: *id
    get:
      summary: The named revisions
      x-role: read
      responses:
        200:
          description: All of them
          content: { application/json: { schema: { $ref: '#/components/schemas/Snapshots' } } }
        default: *error
    post:
      summary: Name a revision, by default the newest
      x-role: write
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [name], properties: { name: *string, at: *revision } }
      responses:
        201:
          description: The snapshot
          content:
            application/json:
              schema: { type: object, properties: { name: *string, revision: *integer } }
        default: *error
    patch:
      summary: Rename a snapshot
      x-role: admin
      x-owner: true
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [name, to]
              properties: { name: *string, to: *string }
      responses: { 200: *done, default: *error }
    delete:
      summary: Take a snapshot's name away
      x-role: admin
      x-owner: true
      parameters: [*name]
      responses: { 200: *done, default: *error }

  /drives:
    get:
      summary: Clients, their drives, and what they have open
      x-role: read
      responses:
        200:
          description: In client and unit order
          content: { application/json: { schema: { $ref: '#/components/schemas/Drives' } } }
        default: *error
    put:
      summary: Insert a disk, or eject if `disk` is null
      x-role: admin
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [client, unit]
              properties:
                client: *string
                unit: { type: integer, minimum: 1, maximum: 255 }
                disk: &maybeInteger { type: [integer, 'null'] }
                if_disk: &ifDisk
                  type: integer
                  description: Refuse with STALE unless the drive holds this disk, or for 0 none
      responses: { 200: *done, default: *error }
    delete:
      summary: Forget a drive
      x-role: admin
      parameters:
        - { name: client, in: query, required: true, schema: *string }
        - { name: unit, in: query, required: true, schema: *integer }
        - { name: if_disk, in: query, schema: *ifDisk }
      responses: { 200: *done, default: *error }

  /tokens:
    get:
      summary: The tokens, without their secrets
      x-role: admin
      responses:
        200:
          description: In the order that they were made
          content: { application/json: { schema: { $ref: '#/components/schemas/Tokens' } } }
        default: *error
    post:
      summary: Make a token. Its secret is shown only this once
      x-role: admin
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [name, role]
              properties:
                name: *string
                role: &role { $ref: '#/components/schemas/Role' }
                expires: &expires
                  type: string
                  description: >-
                    `never`; a span from now, as `30d`, `12h` or `90s`; a date, which starts at
                    00:00 UTC; or a time with its zone, as `2030-01-31T18:00Z`
      responses:
        201: &secret
          description: The token
          content: { application/json: { schema: { $ref: '#/components/schemas/Secret' } } }
        default: *error
    patch:
      summary: Set when a token expires, even if it has
      description: The last admin token that never expires cannot be made to.
      x-role: admin
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [name, expires]
              properties: { name: *string, expires: *expires }
      responses:
        200:
          description: The token
          content: { application/json: { schema: { $ref: '#/components/schemas/Token' } } }
        default: *error
    delete:
      summary: Revoke a token, which ends its connections
      x-role: admin
      parameters: [*name]
      responses: { 200: *done, default: *error }
  /tokens/renew:
    post:
      summary: Give a token a new secret, and end the old one. The member keeps their disks
      description: It expires when the old one would have, unless `expires` is given.
      x-role: admin
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [name]
              properties: { name: *string, expires: *expires }
      responses: { 200: *secret, default: *error }
  /activity:
    get:
      summary: A page of what happened in the library, newest first
      description: >-
        Admins see all of it. Others see the entries of the disks that they see, their own
        refusals, and the changes to their own token.
      x-role: read
      parameters:
        - { name: member, in: query, description: Only what that member did, schema: *string }
        - { name: disk, in: query, description: Only what is about that disk, schema: *integer }
        - *limit
        - *after
      responses:
        200:
          description: The page
          content: { application/json: { schema: { $ref: '#/components/schemas/Activity' } } }
        default: *error
  /backup:
    get:
      summary: A whole, consistent copy of the database, once it has been verified
      x-role: admin
      parameters:
        - { name: force, in: query, description: Copy it even if it is damaged, schema: *boolean }
      responses: { 200: *download, default: *error }
  /verify:
    post:
      summary: Check the database, and the checksums of all history
      x-role: admin
      responses:
        200:
          description: The verdict, whether or not there are flaws
          content: { application/json: { schema: { $ref: '#/components/schemas/Verdict' } } }
        default: *error
  /prune:
    post:
      summary: Thin old revisions, keeping the end of each episode and every snapshot
      x-role: admin
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                disk: { type: integer, description: By default all }
                days: { type: integer, minimum: 7, default: 7, description: Keep what is newer }
                dry_run: *boolean
      responses:
        200:
          description: The disks thinned and the revisions that went, or that would
          content:
            application/json:
              schema:
                type: object
                properties: { disks: *integer, removed: *integer, dry_run: *boolean }
        default: *error

components:
  securitySchemes:
    token: { type: http, scheme: bearer }

  parameters:
    disk: { name: disk, in: path, required: true, schema: *integer }
    at:
      name: at
      in: query
      description: A revision's number or a snapshot's name; by default the newest
      schema: *string
    limit:
      name: limit
      in: query
      schema: { type: integer, minimum: 1, maximum: 1000, default: 100 }
    after:
      name: after
      in: query
      description: The `next` of the page before
      schema: *string
    form:
      name: form
      in: query
      description: >-
        The system's usual host file, the bare content, UTF-8 text (BASIC is listed), or the listing
        of a tokenised program. A listing is tokenised when put as `basic`, or as a `host` file `*.bas`
      schema: { enum: [host, raw, text, basic], default: host }

  responses:
    Error:
      description: A refusal or a failure
      content: { application/json: { schema: { $ref: '#/components/schemas/Error' } } }
    Done:
      description: It is done
      content: { application/json: { schema: { type: object, properties: {} } } }
    Disk:
      description: The disk
      content: { application/json: { schema: &Disk { $ref: '#/components/schemas/Disk' } } }
    Outcome:
      description: One revision was made, or none if nothing changed
      content: { application/json: { schema: { $ref: '#/components/schemas/Outcome' } } }
    Download:
      description: A file
      headers:
        Content-Disposition: { schema: *string }
        Hubring-Filename: { description: A name to save it as; never a path, schema: *string }
        Hubring-Revision: { description: Not on a backup, schema: *integer }
        Hubring-Backup:
          description: >-
            Of a backup. A JSON object that describes this very copy: size, sha256, format, and
            counts of its disks, revisions, snapshots and tokens. The counts are null if it is too
            damaged
          schema: *string
        Hubring-Warning: { description: Only if there is one, schema: *string }
        Hubring-Text:
          description: Of a file as text. Whether it is the listing of a tokenised program
          schema: { enum: [basic, plain] }
        Hubring-Characters:
          description: Of a file as text. Whose graphics and letters it has
          schema: *characters
      content: { application/octet-stream: {} }

  schemas:
    Error:
      type: object
      properties:
        error:
          type: object
          properties:
            status:
              type: string
              description: |
                BAD_REQUEST (400); NO_TOKEN (401); DENIED (403); NO_DISK, NOT_FOUND and
                SECTOR_NOT_FOUND (404); UNKNOWN_OP (405); WRITE_PROTECTED, BUSY, STALE, EXISTS and
                DISK_FULL (409); TOO_LARGE (413); BAD_IMAGE, AMBIGUOUS, LOSSY, DAMAGED, NO_CATALOGUE
                and UNSUPPORTED (422); IO_ERROR (500); STORAGE_FULL (507). A server at one of its
                limits answers BUSY with 503. There may be others
            message: { type: string, description: 'For people: lower case, with no full stop' }
    System: { enum: [laser, genie, ti99, dai, other] }
    Role: { enum: [read, write, admin] }
    Revision: { type: [integer, string], description: A number or a snapshot's name }
    Whoami:
      type: object
      properties:
        role: *role
        token: { type: [string, 'null'], description: Its name }
        library: { type: string, description: '16 hex digits, which its backups share' }
        epoch: { type: string, description: '16 hex digits, new at each start' }
        tokens_required: *boolean
        members: { type: array, items: *string, description: Those whom a disk can be given to }
        version: *string
        tcp_port: { type: [integer, 'null'], description: Null if the TCP port is off }
    Routes:
      type: object
      properties:
        routes:
          type: array
          items:
            type: object
            properties:
              method: *string
              path: *string
              role: *string
              owner: { type: boolean, description: As `x-owner` }
              parameters: &strings { type: array, items: *string }
    Systems:
      type: object
      properties:
        systems:
          type: array
          items:
            type: object
            properties:
              name: &System { $ref: '#/components/schemas/System' }
              title: *string
              geometries:
                type: array
                description: The default first. None if no blank disk can be made
                items:
                  &described { type: object, properties: { name: *string, description: *string } }
              number: { type: integer, description: As on the wire }
              label: { type: string, description: A short title }
              containers: { type: array, items: *string, description: The best first }
              can:
                type: object
                properties:
                  protect_files: *boolean
                  write_marks: { type: boolean, description: Data marks besides FB }
        containers:
          type: array
          items:
            type: object
            properties:
              name: *string
              description: *string
              extensions: { type: array, items: *string, description: Without the dot }
              system: { type: [string, 'null'], description: The one that it is made for }
              write_protect: { type: boolean, description: Its files have such a byte }
        emulators:
          type: array
          items:
            type: object
            properties: { name: *string, title: *string, systems: { type: array, items: *System } }
    Change:
      type: object
      properties:
        all: { type: boolean, description: Anything may have changed }
        disks:
          { type: array, items: *integer, description: 'Made, changed, opened, closed or gone' }
        drives: *boolean
        tokens: *boolean
        activity: { type: boolean, description: The activity may have changed }

    User:
      type: object
      description: A handle that a wire client has open, or a disk that a session holds
      properties:
        client: *string
        member: &member
          type: [string, 'null']
          description: The name of the token that was used. Null on a server without tokens
        mode: { enum: [read, write, scratch], description: Never write while the disk is protected }
        unit: *maybeInteger
        disk: *integer
        on_change:
          description: >-
            What a change by someone else means for it. `fork`: a session's next save becomes a new
            disk. `swap`: a drive sees a swapped disk. `refuse`: another writer gets STALE until it
            opens the disk again. `follow`: a reader sees the change
          enum: [fork, swap, refuse, follow, none]
        warning:
          type: [string, 'null']
          description: Who it is, and that, in words. Null for `none`, and on a protected disk
    Disk:
      type: object
      properties:
        id: *integer
        name: *string
        system: *System
        container: *string
        extension: { type: string, description: 'Of its image file, without the dot' }
        cylinders: *integer
        heads: *integer
        revision: *integer
        protected: *boolean
        created: &time { type: string, format: date-time }
        changed: *time
        binned: { type: [string, 'null'], format: date-time }
        volume: &maybeString { type: [string, 'null'] }
        files: *maybeInteger
        free_bytes: *maybeInteger
        users: { type: array, items: { $ref: '#/components/schemas/User' } }
        writer_connection:
          type: [integer, 'null']
          description: For evict's `if_connection`. No other connection has this number
        wipe:
          type: [object, 'null']
          description: The newest wipe, until it is undone or dismissed
          properties:
            first: { type: integer, description: Its first revision }
            before: { type: integer, description: The revision to go back to or to fork }
            time: *time
            client: *string
            member: *member
            lost: { type: integer, description: Files }
            saved_since: { type: integer, description: Files that going back would take or alter }
        size: { type: integer, description: Of its image file }
        formats:
          type: object
          description: The containers that hold it whole, each with the extension of its file
          additionalProperties: *string
        damage:
          type: [object, 'null']
          description: What a check of the newest revision finds
          properties:
            faults: *integer
            severity: { enum: [harmless, at_risk, data_lost], description: Of the worst }
        folder: { type: string, description: Empty at the top }
        origin: { type: [string, 'null'], description: The first path that it was imported from }
        origin_count: *integer
        tags: *strings
        note: *maybeString
        owner: *member
        access:
          enum: [open, read-only, hidden, null]
          description: For others than its owner and admins. Null on a server without tokens
        may:
          type: object
          description: What the caller may do with it, but for `protected`
          properties:
            write: { type: boolean, description: 'Change sectors and files, and make snapshots' }
            manage: { type: boolean, description: Use the routes that have `x-owner` }
            undo: { type: boolean, description: Undo the last episode }
            undo_wipe: { type: boolean, description: Undo the wipe that stands }
            purge: *boolean
    Disks:
      type: object
      properties:
        total: { type: integer, description: On all pages }
        disks: { type: array, items: *Disk }
        next: &next { type: [string, 'null'], description: For `after`; null on the last page }
    Matches:
      type: object
      properties:
        matches:
          type: array
          items:
            type: object
            properties:
              disk: *Disk
              files: *strings
              origins: { type: array, items: *string, description: The first ten that match }
              lines:
                type: array
                description: With `content`, the first line of each file that holds the text
                items: { type: object, properties: { file: *string, text: *string } }
        next: *next
        total: *maybeInteger
    Folders:
      type: object
      properties:
        folder: *string
        disks: &directDisks { type: integer, description: Directly in it }
        total: &allDisks { type: integer, description: With those below it }
        folders:
          type: array
          items:
            type: object
            properties: { name: *string, path: *string, disks: *directDisks, total: *allDisks }
    Tags:
      type: object
      properties:
        tags:
          { type: array, items: { type: object, properties: { name: *string, disks: *integer } } }
    Origins:
      type: object
      properties:
        origins:
          { type: array, items: { type: object, properties: { path: *string, imported: *time } } }
    Hashes:
      type: object
      properties:
        revision: *integer
        sha256: *string
        sectors_sha256:
          type: [string, 'null']
          description: Of their data by cylinder, head and number; null if there are none
    Duplicates:
      type: object
      properties:
        groups:
          type: array
          items:
            type: object
            properties:
              sectors_sha256: *string
              count: *integer
              disks: { type: array, items: *Disk, description: The oldest hundred }
        next: *next
        total: { type: integer, description: Groups on all pages }
    Merge:
      type: object
      properties:
        disk: { oneOf: [*Disk, { type: 'null' }] }
        good: { type: integer, description: Sectors in the result }
        sectors:
          type: array
          description: Those that were not good in the first dump, or whose good copies differ
          items:
            type: object
            properties:
              cylinder: *integer
              head: *integer
              r: *integer
              result: { enum: [recovered, disputed, bad] }
              from: { type: integer, description: The disk whose copy was taken }
              differing: { type: array, items: *integer, description: Disks with another copy }
    ExportPaths:
      type: object
      properties:
        manifest: { type: string, description: A path that is left free for their hashes }
        files:
          type: array
          items: { type: object, properties: { disk: *integer, name: *string, path: *string } }
    Bulk:
      type: object
      properties:
        done: *integer
        failed:
          type: array
          items:
            type: object
            properties: { disk: *integer, name: *maybeString, status: *string, message: *string }
    Imports:
      type: object
      properties:
        results:
          type: array
          items:
            type: object
            properties:
              path: { type: string, description: '`filename`, then the path in each archive' }
              result: { enum: [imported, known, skipped, failed], description: Skipped is no disk }
              disk:
                description: The new disk, or the one that came of these bytes before
                oneOf: [*Disk, { type: 'null' }]
              status: { type: string, description: 'OK, or as in an error' }
              message: *maybeString
              progress: { type: number, description: 'How much of the upload is done, 0 to 1' }
              file: { type: integer, description: 'Which file of a bundle it is or is in, from 0' }
              reason:
                description: To sum up by
                enum:
                  [
                    imported,
                    cut_short,
                    unchecked,
                    placed,
                    known,
                    changed,
                    wiped,
                    binned,
                    program,
                    not_image,
                    bad_image,
                    ambiguous,
                    encrypted,
                    split,
                    unsupported,
                    damaged_archive,
                    too_large,
                    error,
                  ]
              label: { type: string, description: The reason in words that follow a count }
              warning: { type: [string, 'null'], description: About a disk that was imported }
              choices:
                type: array
                description: What it could be. Send it again with `member` and one's parameters
                items:
                  type: object
                  properties:
                    { label: *string, system: *System, format: *string, geometry: *maybeString }
              program:
                oneOf:
                  - type: object
                    properties:
                      system: *System
                      kind: *string
                      name: { type: string, description: On its disk }
                  - type: 'null'
    Outcome:
      type: object
      properties:
        revision: { type: integer, description: 'The newest, afterwards' }
        changed: *boolean
        restored: { type: [integer, 'null'], description: The revision that it went back to }
        file: { type: [string, 'null'], description: The file's name as the DOS now shows it }
        users: &affectedUsers
          description: The writer that the change has displaced, and the readers that see it
          type: array
          items: { $ref: '#/components/schemas/User' }
    FileOutcome:
      type: object
      properties:
        revision: { type: integer, description: 'The newest, afterwards' }
        changed: *boolean
        restored: { type: [integer, 'null'], description: The revision that it went back to }
        file: { type: [string, 'null'], description: The file's name as the DOS now shows it }
        users: *affectedUsers
        files:
          type: array
          items:
            type: object
            properties:
              name: *string
              result: { enum: [done, replaced, identical, skipped] }
              warning: { type: [string, 'null'], description: Or why it was skipped }
    ForkOutcome:
      type: object
      properties:
        revision: { type: integer, description: 'The newest, afterwards' }
        changed: *boolean
        restored: { type: 'null' }
        file: { type: 'null' }
        users: *affectedUsers
        fork:
          type: object
          properties: { disk: *Disk, reason: *string }
    Fits:
      type: object
      properties:
        emulators:
          type: array
          items:
            type: object
            properties:
              name: *string
              title: *string
              container: *maybeString
              extension: *maybeString
              fit: { enum: [whole, lossy, none] }
              message: { type: [string, 'null'], description: 'A loss, a remark, or why not' }
        containers:
          type: array
          items:
            type: object
            properties:
              name: *string
              description: *string
              extension: *string
              own: *boolean
              fit: { enum: [whole, lossy, none] }
              message: { type: [string, 'null'], description: 'What would be lost, or why not' }

    Catalogue:
      type: object
      properties:
        system: *System
        revision: *integer
        dos: *maybeString
        volume: *maybeString
        date: *maybeString
        auto: { type: [string, 'null'], description: The AUTO command }
        has_auto: { type: boolean, description: Its DOS has one }
        note: { type: [string, 'null'], description: Why it is not readable or not writable }
        writable: { type: boolean, description: File commands are offered }
        free_bytes: *maybeInteger
        total_bytes: *maybeInteger
        files:
          type: [array, 'null']
          description: In directory order; null where there is no catalogue
          items: { $ref: '#/components/schemas/File' }
        faults:
          type: array
          items:
            type: object
            properties:
              kind: { type: string, description: 'sector, chain, crossed, map or directory' }
              severity: { enum: [data_lost, at_risk, harmless] }
              sectors: { type: [integer, 'null'], description: How many it is about }
              cylinder: { type: [integer, 'null'], description: Of the first of those }
              head: *maybeInteger
              r: { type: [integer, 'null'], description: That sector's number }
              file: *maybeString
              message: *string
    File:
      type: object
      properties:
        name: *string
        type: *string
        size: { type: [integer, 'null'], description: Of the raw form }
        sectors: *maybeInteger
        start: *maybeInteger
        end: { type: [integer, 'null'], description: Exclusive }
        record_length: *maybeInteger
        records: *maybeInteger
        protected: *boolean
        hidden: *boolean
        system: *boolean
        deleted: *boolean
        directory: *boolean
        created: { type: [string, 'null'], description: '`1984-03-01` or `1984-03-01T12:00:00`' }
        updated: *maybeString
        detail: { type: [string, 'null'], description: Whatever else the DOS records }
        health:
          enum: [whole, suspect, damaged]
          description: A suspect file is whole, but crossed or free in the map
        fault: *maybeString
    Sector:
      type: object
      properties: &sector
        position: { type: integer, description: 'In the order that they pass the head, from 0' }
        c: *integer
        h: *integer
        r: *integer
        size: { type: integer, description: In bytes }
        mark: { type: integer, description: 248 to 251 }
        double_density: *boolean
        state: { enum: [good, bad_id, bad_data, no_data] }
        blank: { type: boolean, description: One repeated byte }
        file: { type: [string, 'null'], description: The first file that has it }
        crossed: { type: boolean, description: It has more than one owner }
        reserved: { type: boolean, description: 'Boot sector, directory or map' }
    Map:
      type: object
      properties:
        revision: *integer
        cylinders: *integer
        heads: *integer
        tracks:
          type: array
          items:
            type: object
            properties:
              cylinder: *integer
              head: *integer
              sectors: { type: array, items: &Sector { $ref: '#/components/schemas/Sector' } }
    SectorData:
      type: object
      properties:
        revision: *integer
        cylinder: *integer
        head: *integer
        sector: *Sector
        bad_data: { type: boolean, description: 'Its checksum is bad, whatever that of the ID is' }
        data: { type: [string, 'null'], description: 'In hex, two lower-case digits a byte' }

    Log:
      type: object
      properties:
        episodes:
          type: array
          items:
            type: object
            properties:
              first: *integer
              last: *integer
              kind: { enum: [import, write, wipe, edit, rollback] }
              client: *string
              member: *member
              summary: *string
              started: *time
              ended: *time
              settled: { type: boolean, description: 'It is over, and its summary is final' }
              snapshots: { type: array, items: *string, description: Those of its revisions }
        next: *next
    Diff:
      type: object
      properties:
        from: *integer
        to: *integer
        summary: { type: string, description: 'Of the files, in words; empty if none differ' }
        files:
          type: array
          items:
            type: object
            properties:
              change: { enum: [added, removed, renamed, changed, attributes, damaged] }
              name: *string
              old_name: { type: [string, 'null'], description: Of a renamed file }
        sectors:
          type: array
          items:
            type: object
            properties:
              cylinder: *integer
              head: *integer
              r: *integer
              change: { enum: [added, removed, changed] }
    Snapshots:
      type: object
      properties:
        snapshots:
          type: array
          items: { type: object, properties: { name: *string, revision: *integer, created: *time } }

    Drives:
      type: object
      properties:
        drives:
          type: array
          items:
            type: object
            properties:
              client: *string
              member:
                type: [string, 'null']
                description: Who is connected by that name. If several are, each has a row with no unit
              unit: { type: [integer, 'null'], description: Null for a client that has no drives }
              connected: *boolean
              state:
                description: What a connected Shugart bridge says of the drive
                enum: [ready, waiting, full, unfit, null]
              evicted:
                { type: boolean, description: A bridge may only read it until it is inserted again }
              disk: *maybeInteger
              disk_name: *maybeString
        users:
          type: array
          items:
            type: object
            properties:
              client: *string
              member: *member
              mode: { enum: [read, write, scratch] }
              unit: *maybeInteger
              disk: *integer
              disk_name: *maybeString
              on_change: { $ref: '#/components/schemas/User/properties/on_change' }
              warning: *maybeString
    Tokens:
      type: object
      properties:
        tokens:
          type: array
          items: { $ref: '#/components/schemas/Token' }
    Token:
      type: object
      properties:
        name: *string
        role: *role
        created: *time
        last_used: &timeOrNever { type: [string, 'null'], format: date-time }
        in_use: { type: boolean, description: A wire connection or a session has it now }
        expires: *timeOrNever
        expired: *boolean
    Secret:
      type: object
      properties: { name: *string, role: *role, secret: *string, expires: *timeOrNever }
    Activity:
      type: object
      properties:
        next: *maybeString
        activity:
          type: array
          items:
            type: object
            properties:
              time: { type: string, format: date-time, description: Of an episode's start }
              kind:
                type: string
                description: >-
                  An episode's kind, or protect, unprotect, rename, delete, restore, purge, dismiss,
                  snapshot, filing, folder, drive, evict, owner, access, token, prune, backup,
                  restore-backup or refusal. Later versions may add more
              client: *string
              member: *member
              disk: { type: [integer, 'null'], description: Null once the disk is purged }
              disk_name:
                type: [string, 'null']
                description: Its name now for an episode, and otherwise its name at the time
              summary: *string
              first: { type: [integer, 'null'], description: An episode's first revision }
              last: *maybeInteger
              count: { type: integer, description: Of like refusals; the time is the last one's }
    Verdict:
      type: object
      properties:
        disks: *integer
        revisions: *integer
        flaws:
          type: array
          description: The first thousand at most
          items:
            type: object
            properties:
              disk: *maybeInteger
              name: *maybeString
              revision: *maybeInteger
              message: *string
