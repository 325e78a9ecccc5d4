/*
 * The changes of --what-if and --scenario, as they were typed. What the names mean is found later.
 */
#pragma once

#include "core/buffer.h"
#include "core/diagnostics.h"
#include "mapping/model/cards.h"
#include "mapping/model/description.h"

#define NAME_SIZE 112
#define MOST_NEW_CARDS 1000
#define MOST_CHANGES 10000

enum change_kind {
    CHANGE_GROW,
    CHANGE_REMOVE,
    CHANGE_SPEED,
    CHANGE_LOSE,
    CHANGE_ADD,
    CHANGE_CONNECT,
    CHANGE_MOVE,
    CHANGE_BALANCE,
    CHANGE_NEW,
    CHANGE_REPLACE,
};

/* `NAME [on PLACE]`. The name is empty if none was given. */
struct user_reference {
    char name[NAME_SIZE], place[NAME_SIZE];
};

typedef ARRAY(struct user_reference) user_references;

/*
 * `TEXT [on PLACE]`. The text is empty if none was given. It may be a label or a network, so the
 * other fields only say what it means if it is `[MACHINE:]PCHID[/PORT]` or `newN[/PORT]`.
 */
struct port_reference {
    char text[NAME_SIZE], place[NAME_SIZE], machine[NAME_SIZE], new_name[NAME_SIZE];
    int64_t pchid, port; /* port 0 is for a function without one; UNKNOWN is any */
};

struct machine_reference {
    char name[NAME_SIZE];
};

struct change {
    enum change_kind kind;
    char *text;
    const char *file; /* NULL for an option */
    uint64_t line;

    struct user_reference user;
    struct port_reference port, from;
    char machine[NAME_SIZE]; /* where a move goes, if it says `to machine` */
    char new_user[sizeof blank_description.system];
    double number;    /* percent, Gb/s or cards; 0 for a speed that `replace` does not give */
    int64_t starting; /* the local date from which it holds; 0 if it does now */

    ARRAY(struct machine_reference) replaced;
    const struct machine_model *replacement;
};

struct scenario {
    ARRAY(struct change) changes;
};

/* Adds changes that are separated by `;` or line ends. Both say what is wrong, if anything. */
bool scenario_add(struct scenario *scenario, const char *text,
                  const struct diagnostics *diagnostics);

/* `path` must outlive the scenario. */
bool scenario_read(struct scenario *scenario, const char *path,
                   const struct diagnostics *diagnostics);
void scenario_free(struct scenario *scenario);

/* Adds the users of a list that is separated by commas or blanks. False if it is garbled. */
bool user_references_add(user_references *users, const char *text);

/* Reports which change is wrong and why, and returns false. */
PRINTF_LIKE(3)
bool change_refuse(const struct change *change, const struct diagnostics *diagnostics,
                   const char *format, ...);

/* Appends a name, in quotes if the parser of changes would otherwise split it. */
void append_quoted_name(struct buffer *text, const char *name);
