#include "search/roster.h"

#include <assert.h>

qd_roster qd_roster_of(qd_heap *heap, const qd_normal_form *form) {
    const qd_instance *instance = form->instance;
    assert(form->unit[QD_X] == 1 && form->unit[QD_Y] == 1);
    qd_roster roster = {instance, QD_NEW(heap, qd_copy, form->problem.piece_count),
                        QD_NEW(heap, int32_t, instance->item_count),
                        QD_NEW(heap, int32_t, instance->item_count)};
    for (int32_t kind = 0, piece = 0; kind < form->problem.kind_count; kind++) {
        int32_t end = piece + form->problem.kinds[kind].copies;
        for (const int32_t *item = form->items + form->first_member[kind]; piece < end; item++) {
            roster.first_piece[*item] = piece;
            roster.piece_count[*item] = qd_min(instance->items[*item].copies, end - piece);
            for (int32_t copy = 0; copy < roster.piece_count[*item]; copy++)
                roster.copies[piece++] = (qd_copy){*item, copy};
        }
    }
    return roster;
}

bool qd_roster_has(const qd_roster *roster, const qd_store *store, qd_copy who) {
    return who.copy < roster->piece_count[who.item] &&
           qd_roster_piece(roster, who) < store->piece_count;
}

bool qd_roster_is_turned(const qd_roster *roster, const qd_store *store, int32_t pose) {
    const qd_item *item = &roster->instance->items[roster->copies[store->poses[pose].piece].item];
    return store->poses[pose].size[QD_X] != item->size[QD_X] + roster->instance->gap;
}

int32_t qd_roster_pose(const qd_roster *roster, const qd_store *store, qd_copy who, bool turned) {
    if (!qd_roster_has(roster, store, who))
        return -1;
    const qd_piece *piece = &store->pieces[qd_roster_piece(roster, who)];
    for (int32_t pose = piece->first_pose; pose < piece->first_pose + piece->pose_count; pose++)
        if (qd_roster_is_turned(roster, store, pose) == turned)
            return pose;
    return -1;
}
