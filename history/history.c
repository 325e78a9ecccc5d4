/* Opening, making and closing a history. */
#include "history/history.h"

#include "core/system.h"
#include "history/connection.h"

#include <errno.h>
#include <stdlib.h>

#define APPLICATION_ID 0x7A504349 /* zPCI */
#define FORMAT_VERSION 1
#define SPELLED(number) SPELLED_AS_IS(number)
#define SPELLED_AS_IS(number) #number

#define NOT_A_HISTORY                                                                          \
    "this is not a zpcie history, and is left as it is; name the history first, as in `zpcie " \
    "archive pcie.db FILE...`"

/*
 * Times are milliseconds since 1970. The tables of public_table.c are made where they are filled.
 */
static const char schema[] = "PRAGMA application_id = " SPELLED(
    APPLICATION_ID) ";"
                    "PRAGMA user_version = " SPELLED(
                        FORMAT_VERSION) ";"
                                        "CREATE TABLE kept_texts (name TEXT PRIMARY KEY, text "
                                        "BLOB);"
                                        "CREATE TABLE kept_files (id INTEGER PRIMARY KEY, name "
                                        "TEXT, sha256 TEXT, bytes INTEGER,"
                                        " added INTEGER, blocks INTEGER, assumed_system TEXT, "
                                        "options TEXT, damaged INTEGER,"
                                        " trimmed INTEGER);"
                                        "CREATE TABLE kept_blocks (file INTEGER, number INTEGER, "
                                        "first INTEGER, last INTEGER,"
                                        " facts BLOB, records BLOB, UNIQUE (file, number));"
                                        "CREATE INDEX kept_blocks_by_time ON kept_blocks (last, "
                                        "first, file);"
                                        "CREATE TABLE kept_facts (subject INTEGER, time INTEGER, "
                                        "file INTEGER, value INTEGER,"
                                        " timeless INTEGER, PRIMARY KEY (subject, time, file, "
                                        "value)) WITHOUT ROWID;"
                                        "CREATE INDEX kept_facts_by_file ON kept_facts (file);"
                                        "CREATE TABLE kept_presence (function BLOB, first INTEGER, "
                                        "last INTEGER);"
                                        "CREATE INDEX kept_presence_by_end ON kept_presence (last);"
                                        "CREATE VIEW files AS SELECT name, sha256, bytes, "
                                        "datetime(added / 1000, 'unixepoch') AS added,"
                                        " (SELECT datetime(min(first) / 1000, 'unixepoch') FROM "
                                        "kept_blocks"
                                        "  WHERE file = id AND last <> 0) AS start,"
                                        " (SELECT datetime(max(last) / 1000, 'unixepoch') FROM "
                                        "kept_blocks"
                                        "  WHERE file = id AND last <> 0) AS \"end\", damaged FROM "
                                        "kept_files;";

enum { ID_OFFSET = 68, HEAD_SIZE = ID_OFFSET + 4 };

static struct bytes read_head(const char *path, uint8_t head[HEAD_SIZE])
{
    int descriptor = system_open(path);
    ssize_t length = descriptor < 0 ? 0 : system_read(descriptor, head, HEAD_SIZE);
    if (descriptor >= 0)
        system_close(descriptor);
    return (struct bytes){head, (size_t)MAXIMUM(length, 0)};
}

bool history_begins(struct bytes head)
{
    return head.length >= HEAD_SIZE && BYTES_HAVE(head, 0, SQLITE_MARK) &&
           load32(head.data + ID_OFFSET) == APPLICATION_ID;
}

bool history_is_at(const char *path)
{
    uint8_t storage[HEAD_SIZE];
    return history_begins(read_head(path, storage));
}

/* SQLite would take a file of one byte for an empty database, and write over it. */
static bool check_file(struct history *history)
{
    struct file_status status;
    uint8_t storage[HEAD_SIZE];
    if (!system_status(history->path, &status)) {
        history->has_made_file = errno == ENOENT && history->use == HISTORY_TO_MAKE;
        return history->has_made_file ||
               history_fail(history,
                            "cannot be read: %s; check the name, or add files to make a "
                            "new history",
                            system_error(errno).text);
    }
    if (status.kind != FILE_REGULAR)
        return history_fail(history, NOT_A_HISTORY);
    struct bytes head = read_head(history->path, storage);
    return head.length == 0 || BYTES_HAVE(head, 0, SQLITE_MARK) ||
           history_fail(history, NOT_A_HISTORY);
}

static int wait_for_lock(void *context, int tries)
{
    enum { PAUSE = 25, BEFORE_NOTE = 2 * SECOND / PAUSE, MOST = 10 * MINUTE / PAUSE };
    struct history *history = context;
    if (tries >= BEFORE_NOTE && !history->has_noted_wait) {
        history->has_noted_wait = true;
        diagnose(&history->diagnostics, SEVERITY_NOTE, history->path, NO_OFFSET,
                 "another program is using the history; waiting for up to ten minutes");
    }
    system_pause(PAUSE);
    return tries < MOST && !system_is_interrupted();
}

/* The file may come from anyone, so nothing that it defines is ever run. */
static bool defend(struct history *history)
{
    static const struct {
        int name, value;
    } settings[] = {{SQLITE_DBCONFIG_DEFENSIVE, 1},       {SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0},
                    {SQLITE_DBCONFIG_ENABLE_TRIGGER, 0},  {SQLITE_DBCONFIG_ENABLE_VIEW, 0},
                    {SQLITE_DBCONFIG_ENABLE_FKEY, 0},     {SQLITE_DBCONFIG_DQS_DML, 0},
                    {SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1}};
    enum { LARGEST_VALUE = 64 << 20 };
    for (size_t i = 0; i < LENGTH_OF(settings); i++)
        sqlite3_db_config(history->database, settings[i].name, settings[i].value, NULL);
    sqlite3_limit(history->database, SQLITE_LIMIT_LENGTH, LARGEST_VALUE);
    sqlite3_drop_modules(history->database, NULL);
    sqlite3_busy_handler(history->database, wait_for_lock, history);
    return query_script(history, "PRAGMA cell_size_check = ON; PRAGMA mmap_size = 0");
}

/* A reader asks to write too, so that it can undo what a killed run has left. */
static bool open_database(struct history *history)
{
    struct buffer name = {0};
    /* Names such as :memory: and file:x mean something else to SQLite. */
    bool is_special = history->path[0] == ':' || strncmp(history->path, "file:", 5) == 0;
    buffer_format(&name, "%s%s", is_special ? "./" : "", history->path);
    int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_FULLMUTEX |
                (history->use == HISTORY_TO_MAKE ? SQLITE_OPEN_CREATE : 0);
    int code = name.failed ? SQLITE_NOMEM
                           : sqlite3_open_v2(buffer_text(&name), &history->database, flags, NULL);
    buffer_free(&name);
    return code == SQLITE_OK ? defend(history) : history_fail_with(history, code);
}

static bool ask_number(struct history *history, const char *sql, int64_t *number)
{
    struct query query = query_begin(history, sql, NULL);
    *number = query_next(&query) ? query_number(&query, 0) : 0;
    return query_end(&query);
}

/*
 * SQLite refuses a file that is shorter than its header says, except in the mode that is meant for
 * repairs. The fault stays, so that the damage is reported.
 */
static bool read_despite_damage(struct history *history, int64_t *id)
{
    if (history->use != HISTORY_TO_READ || sqlite3_errcode(history->database) != SQLITE_CORRUPT)
        return false;
    sqlite3_db_config(history->database, SQLITE_DBCONFIG_DEFENSIVE, 0, NULL);
    sqlite3_db_config(history->database, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1, NULL);
    return ask_number(history, "PRAGMA application_id", id);
}

static bool check_format(struct history *history)
{
    int64_t id, version, objects;
    if (!(ask_number(history, "PRAGMA application_id", &id) || read_despite_damage(history, &id)) ||
        !ask_number(history, "PRAGMA user_version", &version))
        return false;
    if (id == APPLICATION_ID)
        return version <= FORMAT_VERSION ||
               history_fail(history,
                            "this history has format %lld, and this zpcie reads up to %d; use a "
                            "newer zpcie",
                            (long long)version, FORMAT_VERSION);
    if (!ask_number(history, "SELECT count(*) FROM sqlite_master", &objects))
        return false;
    history->is_new = id == 0 && version == 0 && objects == 0 && history->use == HISTORY_TO_MAKE;
    return history->is_new ? query_script(history, schema) : history_fail(history, NOT_A_HISTORY);
}

/* How space is given back must be chosen before the first transaction. */
static bool begin(struct history *history)
{
    int64_t pages;
    if (history->use == HISTORY_TO_READ)
        return query_script(history, "BEGIN");
    return ask_number(history, "PRAGMA page_count", &pages) &&
           (pages > 0 || history->use != HISTORY_TO_MAKE ||
            query_script(history, "PRAGMA auto_vacuum = INCREMENTAL")) &&
           query_script(history, "PRAGMA cache_size = -16384; BEGIN IMMEDIATE");
}

struct history *history_open(const char *path, enum history_use use,
                             const struct diagnostics *diagnostics)
{
    struct history *history = calloc(1, sizeof *history);
    if (!history || !(history->path = strdup(path))) {
        free(history);
        return NULL;
    }
    history->use = use;
    history->diagnostics = *diagnostics;
    history->statements = MAP_OF(char *, struct prepared);
    history->has_stopped =
        !(check_file(history) && open_database(history) && begin(history) && check_format(history));
    return history;
}

const char *history_path(const struct history *history)
{
    return history->path;
}

bool history_is_new(const struct history *history)
{
    return history->is_new;
}

bool history_check(struct history *history)
{
    struct query query = query_begin(history, "PRAGMA integrity_check(1)", NULL);
    bool is_sound = query_next(&query) && query_bytes(&query, 0).length == 2;
    return query_end(&query) && (is_sound || history_fail_as_damaged(history));
}

bool history_commit(struct history *history)
{
    bool is_done = query_script(history, "PRAGMA incremental_vacuum; COMMIT");
    history->has_made_file &= !is_done;
    return is_done;
}

void history_close(struct history *history)
{
    if (!history)
        return;
    /*
     * A first run that fails leaves nothing. It must still hold the lock, where the system allows.
     */
    bool is_unwanted = history->has_made_file && history->is_new;
    bool is_left = is_unwanted && !system_remove(history->path);
    history_free_statements(history);
    sqlite3_close(history->database);
    if (is_left)
        system_remove(history->path);
    free(history->path);
    free(history);
}
