#include "reports/measured/ports.h"

#include "core/text.h"
#include "mapping/model/figures.h"

void ports_init(struct ports *ports, const struct settings *settings)
{
    *ports = (struct ports){
        .grid.settings = settings,
        .members = grouping_make(PARTS_OF_PORT | PARTS_OF_FUNCTION | PART_OWNER,
                                 sizeof(struct port_member)),
        .users = grouping_make(PARTS_OF_PORT | PARTS_OF_USER, sizeof(struct port_user)),
        .systems = grouping_make(PARTS_OF_SYSTEM, sizeof(struct system_data)),
        .failing = grouping_make(PARTS_OF_SYSTEM, sizeof(struct system_data)),
        .ports = grouping_make(PARTS_OF_PORT, sizeof(struct port)),
    };
}

static double share_in_shift(const struct grid *grid, const struct spread *spread)
{
    double share = 0;
    for (size_t slot = spread->first; slot <= spread->last; slot++)
        share += grid->slots.items[slot].is_in_shift
                     ? spread_share(spread, &grid->slots.items[slot])
                     : 0;
    return share;
}

static bool is_same_hardware(const struct description *left, const struct description *right)
{
    return left && left->type_code == right->type_code && left->link_mbps == right->link_mbps &&
           strcmp(left->device_name, right->device_name) == 0;
}

static void follow_description(struct port_member *member, const struct spread *spread,
                               const struct filter *filter)
{
    const struct description *description = spread->sample->description;
    if (description != member->latest) {
        struct hardware hardware = {{spread->start, spread->end}, description};
        if (!is_same_hardware(member->latest, description))
            APPEND(member->hardware, hardware);
        member->is_wanted |= filter_wants(filter, description);
        member->first = member->first ? member->first : description;
        member->latest = description;
    }
    member->hardware.items[member->hardware.count - 1].span.end = spread->end;
    member->latest_start = spread->start;
}

static double known_or_zero(double amount)
{
    return isnan(amount) ? 0 : amount;
}

/* The counts of the whole link are better than the function's own, where a row has them. */
static void add_requests(struct port_member *member, const struct grid *grid,
                         const struct spread *spread)
{
    const struct sample *sample = spread->sample;
    bool of_link = sample->present & COUNT_BIT(COUNT_LINK_REQUESTS);
    double served = sample_real(sample, of_link ? COUNT_LINK_REQUESTS : COUNT_SYNC_REQUESTS);
    double rejects =
        sample_real(sample, of_link ? COUNT_LINK_LOCAL_REJECTS : COUNT_LOCAL_REJECTS) +
        sample_real(sample, of_link ? COUNT_LINK_REMOTE_REJECTS : COUNT_REMOTE_REJECTS);
    series_add(&member->requests, grid, spread, served + rejects);
    series_add(&member->rejects, grid, spread, rejects);
}

static struct port_member *obtain_member(struct ports *ports, const struct description *function)
{
    struct port_member *member = group_entry(&ports->members, function);
    if (!member->user)
        member->user = group_entry(&ports->users, function);
    return member;
}

static void prefetch_member(const void *group)
{
    const struct port_member *member = group;
    ARRAY_PREFETCH(member->covered);
    ARRAY_PREFETCH(member->hardware);
    __builtin_prefetch(&member->counts_seen);
    for (size_t kind = 0; kind < LOAD_KINDS; kind++) {
        ARRAY_PREFETCH(member->user->series[kind].amounts);
        ARRAY_PREFETCH(member->user->series[kind].covered);
    }
}

/* NULL if there are too many slots. */
static struct port_member *add_presence(struct ports *ports, const struct sample *sample,
                                        struct spread *spread)
{
    if (!grid_spread(&ports->grid, sample, spread))
        return NULL;
    struct port_member *member = obtain_member(ports, sample->description);
    grouping_prefetch(&ports->members, prefetch_member);
    follow_description(member, spread, &ports->grid.settings->shown);
    coverage_add(&member->covered, spread->start, spread->end);
    return member;
}

bool ports_add_presence(struct ports *ports, const struct sample *sample)
{
    struct spread spread;
    return add_presence(ports, sample, &spread) != NULL;
}

/* A function in error carries no load, so only an unmeasured one has load that is missing. */
bool ports_add_gap(struct ports *ports, const struct sample *sample)
{
    if (!sample_is_unmeasured(sample)) {
        struct system_data *system = group_entry(&ports->failing, sample->description);
        coverage_add(&system->covered, sample->start, sample_end(sample));
        return true;
    }
    struct spread spread;
    struct port_member *member = add_presence(ports, sample, &spread);
    if (member)
        coverage_add(&member->unmeasured, spread.start, spread.end);
    return member != NULL;
}

bool ports_add(struct ports *ports, const struct sample *sample)
{
    struct spread spread;
    const struct grid *grid = &ports->grid;
    struct port_member *member = add_presence(ports, sample, &spread);
    if (!member || ports->drops_load)
        return member != NULL;
    drive_health_add(&member->drive, sample);

    double work_seconds = sample_work_seconds(sample), share = share_in_shift(grid, &spread);
    const double amounts[LOAD_KINDS] = {
        [LOAD_BYTES_IN] = sample_real(sample, COUNT_BYTES_IN),
        [LOAD_BYTES_OUT] = sample_real(sample, COUNT_BYTES_OUT),
        [LOAD_BUSY_SECONDS] =
            isnan(work_seconds) ? sample_real(sample, COUNT_BUSY_US) / 1e6 : work_seconds,
    };
    for (size_t kind = 0; kind < LOAD_KINDS; kind++) {
        member->totals[kind] += known_or_zero(amounts[kind]) * share;
        series_add(&member->user->series[kind], grid, &spread, amounts[kind]);
    }
    member->work_units += known_or_zero(sample_real(sample, COUNT_WORK_UNITS)) * share;
    member->counts_seen |= sample->present;
    series_add(&member->link_busy_seconds, grid, &spread,
               sample_real(sample, COUNT_LINK_BUSY_US) / 1e6);
    if (sample->description->type == FUNCTION_ZHYPERLINK)
        add_requests(member, grid, &spread);
    return true;
}

/* Under whichever owner had the function last. NULL if it gave no sample. */
static struct port_member *find_member(const struct ports *ports,
                                       const struct description *function)
{
    struct port_member *found = NULL;
    for (size_t i = 0; i < grouping_count(&ports->members); i++) {
        struct port_member *member = grouping_at(&ports->members, i);
        struct description key = description_key(member->latest, PARTS_OF_FUNCTION);
        if (description_compare(&key, function) == 0 &&
            (!found || member->latest_start > found->latest_start))
            found = member;
    }
    return found;
}

/* A function that was in error throughout gets one moment without counts, to put it on its port. */
static struct port_member *add_silent_member(struct ports *ports,
                                             const struct description *function)
{
    const struct slot *slot = &ports->grid.slots.items[ports->grid.current];
    struct sample moment = {function, slot->start, .end = slot->start + 1};
    struct port_member *member = obtain_member(ports, function);
    follow_description(member, &(struct spread){&moment, moment.start, .end = moment.end},
                       &ports->grid.settings->shown);
    coverage_add(&member->covered, moment.start, moment.end);
    member->counts_seen = UINT64_MAX; /* so that it is not named as measuring no bytes */
    return member;
}

void ports_add_failures(struct ports *ports, const struct troubles *troubles)
{
    for (size_t i = 0; ports->grid.slots.count > 0 && i < grouping_count(&troubles->functions);
         i++) {
        const struct trouble *trouble = grouping_at(&troubles->functions, i);
        if (!trouble->is_in_error || !trouble->function)
            continue;
        struct port_member *member = find_member(ports, &trouble->key);
        if (!member)
            member = add_silent_member(ports, trouble->function);
        member->failure =
            (struct failure){trouble->function, trouble->in_error_since, trouble->last_heard};
    }
}

static void release_user(void *group)
{
    struct port_user *user = group;
    for (size_t kind = 0; kind < LOAD_KINDS; kind++)
        series_free(&user->series[kind]);
    free(user->covered.items);
    free(user->unmeasured.items);
    user->covered = user->unmeasured = (coverage){0};
}

/* What a Linux guest measured itself fills the gaps in what z/VM measured of it on that port. */
static struct description user_key(const struct port *port, const struct port_member *member)
{
    const struct description *own = &member->key;
    for (size_t i = 0; member->latest->hypervisor == HYPERVISOR_ZVM && i < port->users.count; i++) {
        const struct description *other = &port->users.items[i]->key;
        if (other->platform == PLATFORM_ZVM && strcmp(other->lpar, own->lpar) == 0 &&
            strcmp(other->owner, own->owner) == 0)
            return *other;
    }
    return description_key(own, PARTS_OF_USER);
}

/* A user that has functions both with and without the port number becomes one. */
static void join_user(struct port *port, struct port_member *member)
{
    struct port_user *user = member->user;
    user->key = user_key(port, member);
    for (size_t i = port->users.count; i-- > 0;) {
        if (memcmp(&port->users.items[i]->key, &user->key, sizeof user->key) != 0)
            continue;
        member->user = port->users.items[i];
        if (member->user == user)
            return;
        for (size_t kind = 0; kind < LOAD_KINDS; kind++)
            series_merge(&member->user->series[kind], &user->series[kind]);
        release_user(user);
        return;
    }
    APPEND(port->users, user);
}

static void join_member(struct ports *ports, struct port_member *member)
{
    struct description key = port_census_key(&ports->census, &member->key);
    struct port *port = map_entry(&ports->ports.groups, &key);
    struct system_data *system = group_entry(&ports->systems, &member->key);
    APPEND(port->members, member);
    system->is_guest = member->latest->hypervisor != UNKNOWN;
    join_user(port, member);
    coverage_merge(&member->user->covered, &member->covered);
    if (member->counts_seen)
        coverage_merge(&member->user->unmeasured, &member->unmeasured);
    coverage_merge(&system->covered, &member->covered);
    coverage_merge(&port->covered, &member->covered);
    coverage_merge(&port->link_covered, &member->link_busy_seconds.covered);
}

static int compare_latest(const void *left, const void *right)
{
    const struct port_member *first = *(void *const *)left, *second = *(void *const *)right;
    int order = ORDER_OF(first->latest_start, second->latest_start);
    return order ? order : description_compare(&second->key, &first->key);
}

static int compare_users(const void *left, const void *right)
{
    return description_compare(*(void *const *)left, *(void *const *)right);
}

/* Cards get replaced, so where functions disagree the latest has the say. */
static void identify(struct port *port, struct site *site)
{
    bool has_busy_time = port->link_covered.count > 0;
    int64_t start = coverage_extent(&port->covered).start;
    port->type = FUNCTION_OTHER;
    ARRAY_SORT(port->users, compare_users);
    ARRAY_SORT(port->members, compare_latest);
    for (size_t i = 0; i < port->members.count; i++) {
        const struct port_member *member = port->members.items[i];
        port->type = member->latest->type == FUNCTION_OTHER ? port->type : member->latest->type;
        if (member->latest->pnet_id[0])
            port->pnet_id = port->recorded_pnet_id = member->latest->pnet_id;
        if (coverage_extent(&member->covered).start == start &&
            !(port->first_pnet_id && *port->first_pnet_id))
            port->first_pnet_id = member->first->pnet_id;
        if (member->latest->controller[0])
            port->controller = member->latest->controller;
        port->is_shown |= member->is_wanted;
        has_busy_time |= !series_is_empty(&member->user->series[LOAD_BUSY_SECONDS]);
    }
    port->is_by_time = has_busy_time && !type_is_ethernet(port->type) &&
                       port->type != FUNCTION_ISM && port->type != FUNCTION_OTHER;
    port->site = site ? site_adapter(site, &port->key) : (struct adapter_facts){.speed_gbps = NAN};
}

/* People type `neta` for NETA, so a name is spelled as another port has it already. */
static void take_network_from_site(const struct ports *ports, struct port *port)
{
    const char *name = port->site.pnet_id;
    for (size_t i = 0; name && i < ports_count(ports); i++)
        if (ports_at(ports, i)->pnet_id && text_same(ports_at(ports, i)->pnet_id, name))
            name = ports_at(ports, i)->pnet_id;
    port->pnet_id = name ? name : port->pnet_id;
}

void ports_finish(struct ports *ports)
{
    grouping_sort(&ports->members);
    ports->renames = renames_find(&ports->members, ports->grid.settings->site);
    for (size_t i = 0; i < grouping_count(&ports->members); i++)
        renames_apply(&ports->renames, grouping_at(&ports->members, i));
    port_census_take(&ports->census, &ports->members);
    for (size_t i = 0; i < grouping_count(&ports->members); i++)
        join_member(ports, grouping_at(&ports->members, i));
    grouping_sort(&ports->ports);
    grouping_sort(&ports->systems);
    for (size_t i = 0; i < ports_count(ports); i++)
        identify(grouping_at(&ports->ports, i), ports->grid.settings->site);
    for (size_t i = 0; i < ports_count(ports); i++)
        take_network_from_site(ports, grouping_at(&ports->ports, i));
    for (size_t i = 0; i < grouping_count(&ports->systems); i++) {
        const struct system_data *system = grouping_at(&ports->systems, i);
        coverage_merge(&ports->covered, &system->covered);
    }
}

const struct port *ports_find(const struct ports *ports, const struct description *description)
{
    struct description key = *description;
    renames_apply(&ports->renames, &key);
    key = port_census_key(&ports->census, &key);
    return map_find(&ports->ports.groups, &key);
}

static void note_filter(const struct ports *ports)
{
    const struct settings *settings = ports->grid.settings;
    size_t shown = 0;
    for (size_t i = 0; i < ports_count(ports); i++)
        shown += ports_at(ports, i)->is_shown;
    if (shown > 0 && filter_has_lists(&settings->shown))
        diagnose_note(&settings->diagnostics,
                      "the filters choose %zu of %zu ports, each with the load of all its users",
                      shown, ports_count(ports));
    else if (shown == 0 && ports_count(ports) > 0)
        diagnose_note(&settings->diagnostics,
                      "no port passes the filters; `zpcie inventory` shows what there is");
}

static void note_other_networks(const struct ports *ports)
{
    for (size_t i = 0; i < ports_count(ports); i++) {
        const struct port *port = ports_at(ports, i);
        if (port->is_shown && port->recorded_pnet_id &&
            !text_same(port->pnet_id, port->recorded_pnet_id))
            diagnose_note(&ports->grid.settings->diagnostics,
                          "--adapters puts %s on network %s, but the records say %s; the file is "
                          "followed, so empty its pnet_id if the records are right",
                          port_title(&port->key, port->type).text, port->pnet_id,
                          port->recorded_pnet_id);
    }
}

void ports_give_notes(const struct ports *ports)
{
    const struct settings *settings = ports->grid.settings;
    grid_give_notes(&ports->grid);
    note_filter(ports);
    note_other_networks(ports);
    note_unknown_machines(&ports->members, &settings->diagnostics);
    if (settings->site && ports_count(ports) > 0)
        site_note_unused_adapters(settings->site, &settings->diagnostics);
}

static void release_member(void *group)
{
    struct port_member *member = group;
    series_free(&member->link_busy_seconds);
    series_free(&member->requests);
    series_free(&member->rejects);
    free(member->covered.items);
    free(member->unmeasured.items);
    free(member->hardware.items);
}

static void release_system(void *group)
{
    free(((struct system_data *)group)->covered.items);
}

static void release_port(void *group)
{
    struct port *port = group;
    free(port->users.items);
    free(port->members.items);
    free(port->covered.items);
    free(port->link_covered.items);
}

void ports_free(struct ports *ports)
{
    grouping_free(&ports->members, release_member);
    grouping_free(&ports->users, release_user);
    grouping_free(&ports->systems, release_system);
    grouping_free(&ports->failing, release_system);
    grouping_free(&ports->ports, release_port);
    port_census_free(&ports->census);
    free(ports->covered.items);
    free(ports->renames.items);
    grid_free(&ports->grid);
}
