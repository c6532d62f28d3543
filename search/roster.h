/* Which piece is which copy of which item, for those who speak of single pieces to the user. Only
 * for a run without presolve. */
#ifndef QD_SEARCH_ROSTER_H
#define QD_SEARCH_ROSTER_H

#include "engine/store.h"
#include "search/normal_form.h"

/* Both count from 0. */
typedef struct {
    int32_t item, copy;
} qd_copy;

typedef struct {
    const qd_instance *instance;
    qd_copy *copies;      /* by piece */
    int32_t *first_piece; /* by item */
    int32_t *piece_count; /* by item: fewer than its copies if the normal form is thinned */
} qd_roster;

qd_roster qd_roster_of(qd_heap *heap, const qd_normal_form *form);

/* Whether the copy is a piece of this search. One for the best subset may lack some: those that the
 * normal form has dropped, and the last of a lone kind if the question asks for fewer. */
bool qd_roster_has(const qd_roster *roster, const qd_store *store, qd_copy who);

/* For a copy that is a piece. */
static inline int32_t qd_roster_piece(const qd_roster *roster, qd_copy who) {
    return roster->first_piece[who.item] + who.copy;
}

/* Whether the pose is turned against its item as given. A merged kind may lie the other way. */
bool qd_roster_is_turned(const qd_roster *roster, const qd_store *store, int32_t pose);
/* -1 if the copy cannot lie that way, or is no piece. */
int32_t qd_roster_pose(const qd_roster *roster, const qd_store *store, qd_copy who, bool turned);

/* Positions, from the store's coordinates to the instance's (`sign` 1) or back (-1). */
static inline qd_box qd_roster_shift(const qd_roster *roster, qd_box positions, int sign) {
    for (int axis = 0; axis < 2; axis++) {
        positions.on[axis].lo += sign * roster->instance->margin;
        positions.on[axis].hi += sign * roster->instance->margin;
    }
    return positions;
}

#endif
