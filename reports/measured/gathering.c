#include "reports/measured/gathering.h"

#include "reports/statistics/strays.h"

struct pass {
    struct ports *ports;
    const struct second_report *second; /* or NULL */
    struct grouping known_ports;
};

static bool take_any(void *context, const struct sample *sample)
{
    const struct pass *pass = context;
    return ports_add(pass->ports, sample) &&
           (!pass->second || pass->second->take(pass->second->context, sample));
}

static bool take_any_gap(void *context, const struct sample *sample)
{
    const struct pass *pass = context;
    return ports_add_gap(pass->ports, sample) &&
           (!pass->second || pass->second->take_gap(pass->second->context, sample));
}

struct known_port {
    struct description key;
    const struct port *port;
};

/* A function that has nothing but gaps may be on no port. */
static bool is_shown(struct pass *pass, const struct description *function)
{
    struct known_port *known = group_entry(&pass->known_ports, function);
    if (!known->port)
        known->port = ports_find(pass->ports, function);
    return known->port && known->port->is_shown;
}

static bool take_shown(void *context, const struct sample *sample)
{
    struct pass *pass = context;
    return !is_shown(pass, sample->description) ||
           pass->second->take(pass->second->context, sample);
}

static bool take_shown_gap(void *context, const struct sample *sample)
{
    struct pass *pass = context;
    return !is_shown(pass, sample->description) ||
           pass->second->take_gap(pass->second->context, sample);
}

static bool gather_all(struct pass *pass, struct dataset *dataset)
{
    if (!dataset_visit(dataset, (struct sample_visitor){take_any, take_any_gap, NULL, pass}))
        return false;
    ports_add_failures(pass->ports, dataset_troubles(dataset));
    ports_finish(pass->ports);
    return true;
}

static bool gather_without_strays(struct pass *pass, struct dataset *dataset)
{
    struct ports *ports = pass->ports;
    const struct settings *settings = ports->grid.settings;
    if (!gather_all(pass, dataset))
        return false;
    if (ports->covered.count == 0)
        return true;
    struct time_span all = coverage_extent(&ports->covered),
                     kept = without_strays(&ports->covered, settings);
    if (kept.start == all.start && kept.end == all.end)
        return true;
    ports_free(ports);
    ports_init(ports, settings);
    if (pass->second)
        pass->second->forget(pass->second->context);
    return dataset_restart(dataset, kept.start, kept.end) && gather_all(pass, dataset);
}

bool gather_ports(struct ports *ports, struct dataset *dataset, const struct second_report *second)
{
    bool shows_all = !filter_has_lists(&ports->grid.settings->shown);
    struct pass pass = {ports, shows_all ? second : NULL,
                        grouping_make(PARTS_OF_PORT, sizeof(struct known_port))};
    bool is_read = gather_without_strays(&pass, dataset);
    pass.second = second;
    if (is_read && second && !shows_all)
        is_read = dataset_restart(dataset, INT64_MIN, INT64_MAX) &&
                  dataset_visit(dataset,
                                (struct sample_visitor){take_shown, take_shown_gap, NULL, &pass});
    grouping_free(&pass.known_ports, NULL);
    return is_read;
}
