/* The heuristics and the searches that take turns on one form of a fit question.
 *
 * With several threads, each takes the turn that is due among those open to it. Different searches
 * thus run side by side until one leads, and then all threads share its tree. Each gives away all
 * but a small part of what it has, and when that is done takes the leftmost branch that is waiting.
 * So the threads stay close to the order of a lone search, whose forecasts and first packing they
 * inherit. */
#ifndef QD_SEARCH_TEAM_H
#define QD_SEARCH_TEAM_H

#include "engine/problem.h"
#include "engine/run.h"
#include "search/state.h"
#include "search/words.h"

typedef struct qd_team qd_team;

/* The problem and the box must outlive the team. */
qd_team *qd_team_new(qd_run *run, qd_heap *heap, const qd_problem *problem, const qd_coord box[2],
                     qd_area least_value);
void qd_team_free(qd_team *team);

/* Takes one turn on the run's own thread, or collects what a helper has found. `worker` says who
 * did, for events. */
qd_outcome qd_team_take_turn(qd_team *team, qd_packing *packing, const char **worker);
void qd_team_raise(qd_team *team, qd_area least_value);
/* The work of all members, and the packings that they have counted. */
int64_t qd_team_spent(qd_team *team);
int64_t qd_team_solutions(qd_team *team);

/* Offers the team to helpers that have nothing else to do. Its turns call for them anyway. */
void qd_team_delegate(qd_team *team);
/* Sends the helpers away, and hands over a packing if one of them has left any. */
bool qd_team_recall(qd_team *team, qd_packing *packing);

/* For a checkpoint, with no helper inside. The team is not at rest while a helper's packing waits
 * to be collected. A new team takes on what it recognises of a record. */
bool qd_team_at_rest(const qd_team *team);
void qd_team_write(const qd_team *team, qd_word_list *record);
void qd_team_read(qd_team *team, qd_word_cursor *record);

/* For a part of a split, before each turn: sizes up the trees, in step with the work that has been
 * `spent`. Returns whether the team is ready to be cut. */
bool qd_team_scout(qd_team *team, const qd_keeper *keeper, int64_t spent);
/* Keeps only the part's branches of the most promising tree, and moves to the run `home`. Returns a
 * digest of the whole cut, which depends on the team's past and the keeper but not on which part it
 * is; or 0 if the run stopped. */
uint64_t qd_team_cut(qd_team *team, qd_run *home, const qd_keeper *keeper);
bool qd_team_refuted_only_its_part(qd_team *team);

#endif
