#include "engine/ledger.h"

#include <string.h>

#include "engine/filter.h"

/* A run has room for all its filters. Files may name more, and those go under the last name. */
static qd_filter_record *record_of(qd_statistics *statistics, const char *name) {
    for (int32_t i = 0; i < statistics->filter_count; i++)
        if (strcmp(statistics->filters[i].name, name) == 0)
            return &statistics->filters[i];
    if (statistics->filter_count == QD_MAX_FILTERS)
        return &statistics->filters[QD_MAX_FILTERS - 1];
    statistics->filters[statistics->filter_count].name = name;
    return &statistics->filters[statistics->filter_count++];
}

/* Adds each pose's positions, times a sign, to the filter's row of `removed`, and returns the sum.
 * The count costs no work, or asking for it would change the search. */
static double count_positions(qd_store *store, int sign) {
    int64_t work = store->run->work;
    double total = 0;
    for (int32_t pose = 0; pose < store->pose_count; pose++) {
        qd_area count = qd_domain_count(store, pose, qd_window(store, pose));
        total += (double)count;
        if (store->removed)
            store->removed[store->running * store->pose_count + pose] += sign * count;
    }
    store->run->work = work;
    return total;
}

bool qd_call_on_record(qd_store *store, int32_t from) {
    const qd_slot *slot = &store->slots[store->running];
    qd_filter_record *record = record_of(&store->run->statistics, slot->filter->name);
    double before = count_positions(store, 1);
    double start = qd_clock();
    bool alive = slot->filter->propagate(store, slot->state, from);
    record->seconds += qd_clock() - start;
    record->removed += before - count_positions(store, -1);
    record->calls++;
    record->failures += !alive;
    return alive;
}

void qd_move_statistics(qd_statistics *to, qd_statistics *from) {
#define QD_MOVE(name, help)                                                                        \
    to->name += from->name;                                                                        \
    from->name = 0;
    QD_STATISTICS(QD_MOVE)
#undef QD_MOVE
    for (qd_filter_record *r = from->filters; r < from->filters + from->filter_count; r++) {
        qd_filter_record *sum = record_of(to, r->name);
        sum->calls += r->calls;
        sum->failures += r->failures;
        sum->removed += r->removed;
        sum->seconds += r->seconds;
        *r = (qd_filter_record){0};
    }
    from->filter_count = 0;
}
