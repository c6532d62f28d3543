/* Nogoods on their way from one search to another, through a checkpoint. */
#include <string.h>

#include "learning/nogood_store.h"

int32_t qd_nogoods_list(const qd_nogoods *nogoods, qd_literal *list) {
    int32_t length = 0;
    for (int32_t offset = 0; offset < nogoods->arena.count;) {
        const qd_nogood *nogood = qd_nogood_at(nogoods, offset);
        if (list) {
            list[length] = (qd_literal){nogood->count, 2 * nogood->levels + nogood->regions};
            memcpy(list + length + 1, nogood->literals, (size_t)nogood->count * sizeof *list);
        }
        length += 1 + nogood->count;
        offset += QD_NOGOOD_HEADER + nogood->count;
    }
    return length;
}

int32_t qd_nogoods_labels(const qd_nogoods *nogoods, int32_t *labels) {
    for (int32_t i = 0, offset = 0; labels && i < nogoods->count; i++) {
        const qd_nogood *nogood = qd_nogood_at(nogoods, offset);
        labels[i] = nogood->label;
        offset += QD_NOGOOD_HEADER + nogood->count;
    }
    return nogoods->count;
}

/* Each label below the highest has to be either in use or spare. */
static void spare_other_labels(qd_heap *heap, qd_nogoods *nogoods) {
    int32_t *labels = QD_NEW(heap, int32_t, nogoods->count), highest = 0;
    qd_nogoods_labels(nogoods, labels);
    for (int32_t i = 0; i < nogoods->count; i++)
        highest = qd_max(highest, labels[i]);
    bool *used = QD_NEW(heap, bool, highest + 1);
    for (int32_t i = 0; i < nogoods->count; i++)
        used[labels[i]] = true;
    for (int32_t label = 0; label < highest; label++)
        if (!used[label])
            QD_PUSH(heap, nogoods->spare_labels, label);
    qd_heap_release(used);
    qd_heap_release(labels);
}

/* Keeps the literals that are open at the root. Returns false if the nogood is of no use there.
 * If none is open it keeps the first, so that there is a nogood to blame for the failure. */
static bool simplify(const qd_store *store, const qd_literal *literals, int32_t count,
                     qd_lesson *lesson) {
    for (const qd_literal *literal = literals; literal < literals + count; literal++) {
        if (literal->view < 0 || literal->view >= store->view_count ||
            (!qd_holds(store, *literal) && qd_holds(store, qd_not(*literal))))
            return false;
        if (!qd_holds(store, *literal))
            lesson->literals[lesson->count++] = *literal;
    }
    if (lesson->count == 0)
        lesson->literals[lesson->count++] = literals[0];
    return true;
}

static bool has_one_term(const qd_store *store, const qd_lesson *lesson) {
    for (int32_t i = 1; i < lesson->count; i++)
        if (qd_term_of(store, lesson->regions, lesson->literals[i].view) !=
            qd_term_of(store, lesson->regions, lesson->literals[0].view))
            return false;
    return true;
}

bool qd_nogoods_adopt(qd_store *store, qd_nogoods *nogoods, const qd_literal *list, int32_t length,
                      const int32_t *labels) {
    qd_literal *open = QD_NEW(store->heap, qd_literal, length);
    bool alive = true;
    for (int32_t i = 0, at = 0;
         alive && at < length && list[at].view > 0 && list[at].view < length - at;
         i++, at += 1 + list[at].view) {
        qd_lesson lesson = {
            .literals = open, .levels = list[at].value / 2, .regions = list[at].value % 2};
        if (!simplify(store, list + at + 1, list[at].view, &lesson))
            continue;
        if (labels)
            QD_PUSH(store->heap, nogoods->spare_labels, labels[i]);
        if (has_one_term(store, &lesson))
            alive = qd_nogoods_learn(store, nogoods, &lesson);
        else
            qd_nogood_add(store, nogoods, &lesson);
    }
    if (labels)
        spare_other_labels(store->heap, nogoods);
    nogoods->limit = qd_max(nogoods->limit, nogoods->count);
    qd_heap_release(open);
    return alive;
}
