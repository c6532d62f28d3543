/* The inside of a team, for this folder alone. The crew's lock guards it, but for a desk's seats
 * and packing, which are its thread's while that takes a turn. */
#ifndef QD_SEARCH_TEAM_MEMBERS_H
#define QD_SEARCH_TEAM_MEMBERS_H

#include "search/branch.h"
#include "search/crew.h"
#include "search/heuristics.h"
#include "search/survey.h"
#include "search/team.h"
#include "search/turns.h"

/* One plan's search tree. It is exhausted when it is begun and no branch is waiting or seated. */
typedef struct {
    qd_plan plan;
    bool begun;  /* until then, the whole of it is waiting */
    bool shared; /* between threads */
    qd_branch *waiting;
    int32_t waiting_count, seated;
    qd_survey survey; /* in a part of a split */
    bool too_deep;    /* for the last pass of it */
    double weight;    /* of what the team has of it, by the choices' weights */
} qd_team_tree;

/* One thread's work on one tree. */
typedef struct {
    bool taken;
    qd_branch *branch; /* until the search has entered it */
    qd_heap *heap;
    qd_search *search;
    qd_branch *spares; /* split off during the turn */
    int64_t unsplit;   /* its work since that was last done */
    double progress;   /* as the team last heard of it */
    bool content;      /* it found a packing, and goes on only when more than `found_at` is asked */
    qd_area found_at;
} qd_seat;

typedef struct {
    qd_heap *heap; /* a root of its own for a helper */
    qd_candidates candidates;
    qd_seat seats[QD_MAX_PLANS];
    qd_packing packing;
    bool has_find; /* in `packing`, for the main thread to collect */
} qd_desk;

struct qd_team {
    qd_job job; /* first, so that one is the other */
    qd_run *run;
    qd_crew *crew;
    qd_heap *heap;
    const qd_problem *problem;
    const qd_coord *box;
    qd_area least_value;

    qd_heuristics *heuristics; /* the main thread's; may be NULL */
    qd_team_tree trees[QD_MAX_PLANS];
    int tree_count;
    qd_runner runners[QD_MAX_PLANS + 1]; /* the heuristics, if any, and then the trees */
    qd_desk *desks;                      /* by thread, the main one first */

    int64_t spent, solutions;
    int64_t surveying; /* work that `spent` leaves out */
    int survey_rounds;
    bool has_shown;              /* a packing, to the main thread */
    const qd_team_tree *refuted; /* the first to be exhausted; may be NULL */
    const qd_team_tree *cut;     /* the one that holds only a part's branches; may be NULL */
};

static inline int qd_runner_of(const qd_team *team, int tree) {
    return tree + (team->heuristics != NULL);
}

/* Branches wait in the order of the tree. */
void qd_team_add_branch(qd_team_tree *tree, qd_branch *branch);
/* A search at a desk that has a heap. One that starts at the root is charged for the
 * candidates even if they are known, so that no tree is behind in the race for having come first.
 */
qd_search *qd_desk_search(const qd_team *team, qd_desk *desk, qd_run *run, qd_heap *heap,
                          const qd_plan *plan, bool at_root);
/* Drops all seats and branches. */
void qd_team_clear(qd_team *team);
/* Gives the team desks for the run's crew, and posts it there. */
void qd_team_settle_in(qd_team *team, qd_run *run);
/* Of what the team's searches must agree on, and of one plan. */
uint64_t qd_team_digest(const qd_team *team);
uint64_t qd_plan_digest(const qd_plan *plan);

#endif
