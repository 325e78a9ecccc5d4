#include "mapping/dataset/assumed_systems.h"

#include "core/text.h"
#include "history/history.h"
#include "mapping/sources/zvm.h"

struct assumed_system {
    struct assumed_name {
        char text[sizeof blank_description.system];
    } name;
    struct origin origin;
    const struct description *namesake;
    bool has_several;
};

static struct assumed_name name_for(const struct assumed_systems *assumed, const struct file *file)
{
    struct assumed_name name;
    bool has_own = file->kept && file->kept->assumed_system[0];
    TEXT_COPY(name.text, has_own          ? file->kept->assumed_system
                         : assumed->usual ? assumed->usual
                                          : "");
    return name;
}

bool assumed_systems_init(struct assumed_systems *assumed, const struct file_set *files,
                          const char *usual)
{
    *assumed = (struct assumed_systems){usual, MAP_OF(struct assumed_name, struct assumed_system)};
    for (size_t i = 0; i < files->files.count; i++) {
        struct assumed_name name = name_for(assumed, &files->files.items[i]);
        if (!name.text[0])
            continue;
        struct assumed_system *system = map_obtain(&assumed->by_name, &name);
        if (!system)
            return false;
        system->origin = zvm_origin((struct bytes){0}, name.text);
    }
    return true;
}

const struct origin *assumed_origin_of(const struct assumed_systems *assumed,
                                       const struct file *file)
{
    struct assumed_name name = name_for(assumed, file);
    const struct assumed_system *system = map_find(&assumed->by_name, &name);
    return system ? &system->origin : NULL;
}

static bool is_namesake(const struct assumed_system *assumed, const struct description *system)
{
    return system->platform == PLATFORM_ZVM && (system->machine[0] || system->lpar[0]) &&
           text_same(system->system, assumed->name.text);
}

bool assumed_systems_match(const struct assumed_systems *assumed, const struct description *system)
{
    for (size_t i = 0; i < assumed->by_name.entries.count; i++)
        if (is_namesake(assumed->by_name.entries.items[i], system))
            return true;
    return false;
}

void assumed_systems_offer(struct assumed_systems *assumed, const struct description *system)
{
    for (size_t i = 0; i < assumed->by_name.entries.count; i++) {
        struct assumed_system *one = assumed->by_name.entries.items[i];
        const struct description *found = one->namesake;
        if (!is_namesake(one, system))
            continue;
        one->has_several |= found && (strcmp(found->machine, system->machine) != 0 ||
                                      strcmp(found->lpar, system->lpar) != 0);
        one->namesake = found && description_compare(found, system) < 0 ? found : system;
    }
}

void assumed_systems_settle(struct assumed_systems *assumed)
{
    for (size_t i = 0; i < assumed->by_name.entries.count; i++) {
        struct assumed_system *one = assumed->by_name.entries.items[i];
        if (one->namesake && !one->has_several)
            one->origin.system = *one->namesake;
    }
}

void assumed_systems_free(struct assumed_systems *assumed)
{
    map_clear(&assumed->by_name, NULL);
}
