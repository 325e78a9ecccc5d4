/* When each user was on each port, and whether it has left or has only gone quiet. */
#pragma once

#include "reports/measured/roster.h"

/*
 * A service is what a user needs ports for: an Ethernet network, or zEDC. The user's load follows
 * it from port to port, and from machine to machine. Any other port is a service of its own.
 * Services are compared as bytes.
 */
struct service {
    int64_t type; /* RoCE stands for all Ethernet */
    char network[sizeof blank_description.pnet_id];
    const struct port *lone_port; /* or NULL */
};

struct service service_of(const struct port *port);

/* One user's time on one port. */
struct port_use {
    const struct user *user;
    const struct system *system; /* that supplied the rows */
    size_t port;                 /* as in ports_at */
    const struct port_user *rows;
    struct service service;
    struct time_span span;
    const struct failure *failure; /* of one of its functions there, or NULL */
    bool has_failed;               /* that function was its only one there */
    bool is_silent; /* it counts as having left only because its system has sent nothing for so long
                     */
    bool has_left;  /* its load now goes elsewhere, as it also does from a failed function */
};

/* Those of one user and service stand together, in order of port. */
typedef ARRAY(struct port_use) port_use_list;

void port_uses_find(port_use_list *uses, const struct ports *ports, const struct roster *roster);

/* Some uses of one user and service. */
struct use_group {
    const struct port_use *items;
    size_t count;
};

/* The group that begins at `first`. */
struct use_group use_group_at(const port_use_list *uses, size_t first);
