/* Candidate coordinates. Any packing can be pushed towards the origin until every piece touches the
 * wall, an obstacle or another piece on each axis, so only sums of sides need be tried.
 * Dominance keeps some pieces at the far wall instead, and adds those places. */
#ifndef QD_SEARCH_CANDIDATES_H
#define QD_SEARCH_CANDIDATES_H

#include "engine/grid.h"
#include "engine/problem.h"
#include "engine/run.h"

/* Of one problem and box, for many searches on one thread. Set the heap and zero the rest. */
typedef struct {
    qd_heap *heap;
    bool known;
    qd_grid grids[2];
    int64_t work; /* that they took */
} qd_candidates;

/* Works them out at the first call. An axis keeps every coordinate when too few would go to pay for
 * the look-ups. */
const qd_grid *qd_candidate_grids(qd_candidates *self, qd_run *run, const qd_problem *problem,
                                  const qd_coord box[2]);

#endif
