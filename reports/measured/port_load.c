#include "reports/measured/port_load.h"

static void add_up_users(struct port_load *load, const struct grid *grid)
{
    for (size_t kind = 0; kind < LOAD_KINDS; kind++) {
        struct series *sum = &load->sums[kind];
        series_make_zeros(sum, 0, grid->slots.count);
        for (size_t i = 0; i < load->port->users.count; i++) {
            const struct series *own = &load->port->users.items[i]->series[kind];
            series_add_to(own, 0, grid->slots.count, 1, sum->amounts.items);
            coverage_merge(&sum->covered, &own->covered);
        }
    }
}

static enum load_kind busier_direction(const struct port_load *load, size_t slot)
{
    return load->sums[LOAD_BYTES_IN].amounts.items[slot] >
                   load->sums[LOAD_BYTES_OUT].amounts.items[slot]
               ? LOAD_BYTES_IN
               : LOAD_BYTES_OUT;
}

/*
 * Whatever measures bytes in measures bytes out, but ISM has only those. The speed is judged by
 * all slots, so that it does not depend on the shift.
 */
static void measure_throughput(struct port_load *load, const struct grid *grid)
{
    double *rates = allocate(grid->slots.count, sizeof *rates);
    for (size_t i = 0; i < grid->slots.count; i++) {
        const struct slot *slot = &grid->slots.items[i];
        double seconds =
            coverage_seconds(&load->sums[LOAD_BYTES_OUT].covered, slot->start, slot->end);
        rates[i] =
            seconds > 0 ? load->sums[busier_direction(load, i)].amounts.items[i] / seconds : NAN;
        if (seconds > 0 && slot->is_in_shift)
            load->throughput[i] = (struct point){rates[i], seconds};
    }
    link_speeds_find(&load->speeds, load->port, grid, rates);
    free(rates);
}

/* Every function on a link reports the same machine-wide time, so the highest stands for all. */
static void prefer_link_time(struct port_load *load, const struct grid *grid)
{
    const struct port *port = load->port;
    for (size_t i = 0; port->link_covered.count > 0 && i < grid->slots.count; i++) {
        const struct slot *slot = &grid->slots.items[i];
        double seconds = coverage_seconds(&port->link_covered, slot->start, slot->end), busy = 0;
        for (size_t member = 0; member < port->members.count; member++)
            busy = fmax(busy, series_amount(&port->members.items[member]->link_busy_seconds, i));
        if (seconds > 0 && slot->is_in_shift)
            load->utilization[i] = (struct point){busy / seconds, seconds};
    }
}

static void measure_utilization(struct port_load *load, const struct grid *grid)
{
    if (load->port->is_by_time) {
        profile_from_series(load->utilization, grid, &load->sums[LOAD_BUSY_SECONDS]);
        prefer_link_time(load, grid);
    }
    for (size_t i = 0; i < grid->slots.count; i++) {
        double gbps = link_speed_at(&load->speeds, i);
        if (load->port->is_by_time)
            load->utilization[i].value *= 100;
        else if (type_is_ethernet(load->port->type) && !isnan(gbps))
            load->utilization[i] = (struct point){link_percent(load->throughput[i].value, gbps),
                                                  load->throughput[i].seconds};
        load->has_utilization |= load->utilization[i].seconds > 0;
    }
}

void port_load_make(struct port_load *load, const struct port *port, const struct grid *grid)
{
    *load = (struct port_load){
        .port = port, .throughput = profile_create(grid), .utilization = profile_create(grid)};
    add_up_users(load, grid);
    measure_throughput(load, grid);
    measure_utilization(load, grid);
}

enum load_kind port_load_kind(const struct port_load *load, size_t slot)
{
    return load->port->is_by_time ? LOAD_BUSY_SECONDS : busier_direction(load, slot);
}

double port_load_of(const struct port_load *load, const struct port_user *user, size_t slot)
{
    double rate = series_amount(&user->series[port_load_kind(load, slot)], slot) /
                  port_load_profile(load)[slot].seconds;
    if (load->port->is_by_time)
        return 100 * rate;
    return load->has_utilization ? link_percent(rate, link_speed_at(&load->speeds, slot)) : rate;
}

struct top_user port_load_top_user(const struct port_load *load, size_t slot)
{
    enum load_kind kind = port_load_kind(load, slot);
    const struct port_user *top = NULL;
    double most = 0;
    for (size_t i = 0; i < load->port->users.count; i++) {
        double amount = series_amount(&load->port->users.items[i]->series[kind], slot);
        top = amount > most ? load->port->users.items[i] : top;
        most = fmax(most, amount);
    }
    if (!top)
        return (struct top_user){.share_pct = NAN};
    double share = most / series_amount(&load->sums[kind], slot);
    /* A zHyperLink's time includes partitions that are not seen, which can only lower the share. */
    if (load->port->is_by_time)
        share = fmin(share, port_load_of(load, top, slot) / load->utilization[slot].value);
    return (struct top_user){user_name(&top->key), 100 * share};
}

void port_load_free(struct port_load *load)
{
    for (size_t kind = 0; kind < LOAD_KINDS; kind++)
        series_free(&load->sums[kind]);
    free(load->speeds.items);
    free(load->throughput);
    free(load->utilization);
}
