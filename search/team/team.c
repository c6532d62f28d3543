/* Making a team, and what the main thread asks of it between turns. */
#include <string.h>

#include "search/digest.h"
#include "search/team/members.h"
#include "search/team/turn.h"

/* Helpers are called once the first turns have not been enough. */
enum { WORK_ALONE = 100000 };

void qd_team_add_branch(qd_team_tree *tree, qd_branch *branch) {
    qd_branch **link = &tree->waiting;
    while (*link && !qd_branch_precedes(branch, *link))
        link = &(*link)->next;
    branch->next = *link;
    *link = branch;
    tree->waiting_count++;
}

qd_search *qd_desk_search(const qd_team *team, qd_desk *desk, qd_run *run, qd_heap *heap,
                          const qd_plan *plan, bool at_root) {
    desk->candidates.heap = desk->heap;
    run->work += at_root ? desk->candidates.work : 0;
    return qd_search_new_on(run, heap, team->problem, team->box, plan, &desk->candidates);
}

static void release_all(qd_branch *list) {
    for (qd_branch *next; list; list = next) {
        next = list->next;
        qd_heap_release(list);
    }
}

void qd_team_clear(qd_team *team) {
    for (qd_team_tree *tree = team->trees; tree < team->trees + team->tree_count; tree++) {
        release_all(tree->waiting);
        tree->waiting = NULL;
        tree->waiting_count = tree->seated = 0;
    }
    for (int i = 0; i < qd_crew_size(team->crew); i++) {
        for (int tree = 0; tree < team->tree_count; tree++) {
            qd_heap_release(team->desks[i].seats[tree].branch);
            release_all(team->desks[i].seats[tree].spares);
        }
        qd_heap_free(team->desks[i].heap);
        team->desks[i] = (qd_desk){0};
    }
}

static void tidy(qd_job *job) {
    qd_team_clear((qd_team *)job);
}

/* A search that learns loses by being divided, so it is only where no other can be. */
void qd_team_settle_in(qd_team *team, qd_run *run) {
    team->desks = QD_NEW(team->heap, qd_desk, qd_crew_size(run->crew));
    team->run = run;
    team->crew = run->crew;
    bool any = false;
    for (int learning = 0; learning < 2 && !any; learning++)
        for (qd_team_tree *tree = team->trees; tree < team->trees + team->tree_count; tree++)
            any |= tree->shared = qd_plan_is_divisible(&tree->plan, team->problem) &&
                                  (tree->plan.learning != QD_LEARNING_OFF) == learning;
    team->job = (qd_job){.help = qd_team_help, .tidy = tidy};
    qd_crew_post(team->crew, &team->job);
}

qd_team *qd_team_new(qd_run *run, qd_heap *heap, const qd_problem *problem, const qd_coord box[2],
                     qd_area least_value) {
    heap = qd_heap_new(heap);
    qd_team *team = QD_NEW(heap, qd_team, 1);
    *team = (qd_team){.heap = heap, .problem = problem, .box = box, .least_value = least_value};
    if (run->options->heuristics && qd_any_packing_serves(problem)) {
        team->heuristics = qd_heuristics_new(run, heap, problem, box);
        team->runners[0].share = qd_plan_heuristics(problem);
    }
    qd_plan plans[QD_MAX_PLANS];
    team->tree_count = qd_plan_searches(run, problem, box, plans);
    for (int i = 0; i < team->tree_count; i++) {
        team->trees[i] = (qd_team_tree){.plan = plans[i], .weight = 1};
        team->runners[qd_runner_of(team, i)].share = plans[i].share;
    }
    qd_team_settle_in(team, run);
    return team;
}

void qd_team_free(qd_team *team) {
    if (!team)
        return;
    qd_crew_remove(team->crew, &team->job);
    qd_heap_free(team->heap);
}

/* With the lock. */
static bool collect(qd_team *team, qd_packing *packing) {
    for (qd_desk *desk = team->desks + 1; desk < team->desks + qd_crew_size(team->crew); desk++)
        if (desk->has_find) {
            packing->count = desk->packing.count;
            memcpy(packing->spots, desk->packing.spots, (size_t)packing->count * sizeof(qd_spot));
            desk->has_find = false;
            return team->has_shown = true;
        }
    return false;
}

qd_outcome qd_team_take_turn(qd_team *team, qd_packing *packing, const char **worker) {
    qd_crew *crew = team->crew;
    *worker = "search";
    qd_crew_lock(crew);
    qd_outcome outcome = collect(team, packing) ? QD_FOUND : QD_PAUSED;
    if (outcome == QD_PAUSED && !team->refuted)
        outcome = qd_team_work(team, packing, worker);
    if (outcome == QD_PAUSED && team->refuted)
        outcome = collect(team, packing) ? QD_FOUND : QD_EXHAUSTED;
    bool needs_help = team->spent >= WORK_ALONE && team->job.call != QD_JOB_URGENT;
    qd_crew_confer(crew);
    qd_crew_unlock(crew);
    if (needs_help && outcome == QD_PAUSED)
        qd_crew_call(crew, &team->job, QD_JOB_URGENT);
    return outcome;
}

void qd_team_raise(qd_team *team, qd_area least_value) {
    qd_crew_lock(team->crew);
    team->least_value = least_value;
    qd_crew_unlock(team->crew);
}

static int64_t read_count(qd_team *team, const int64_t *count) {
    qd_crew_lock(team->crew);
    int64_t value = *count;
    qd_crew_unlock(team->crew);
    return value;
}

int64_t qd_team_spent(qd_team *team) {
    return read_count(team, &team->spent);
}

int64_t qd_team_solutions(qd_team *team) {
    return read_count(team, &team->solutions);
}

void qd_team_delegate(qd_team *team) {
    qd_crew_call(team->crew, &team->job, QD_JOB_SPARE);
}

bool qd_team_recall(qd_team *team, qd_packing *packing) {
    qd_crew_call(team->crew, &team->job, QD_JOB_CLOSED);
    return collect(team, packing);
}

bool qd_team_at_rest(const qd_team *team) {
    for (int i = 1; i < qd_crew_size(team->crew); i++)
        if (team->desks[i].has_find)
            return false;
    return true;
}

uint64_t qd_team_digest(const qd_team *team) {
    const qd_options *options = team->run->options;
    uint64_t sum = qd_digest(qd_digest_problem(team->problem), team->box[QD_X]);
    sum = qd_digest(qd_digest(sum, team->box[QD_Y]), options->domains);
    return qd_digest(sum, options->presolve + 2 * options->symmetry + 4 * options->dominance);
}

uint64_t qd_plan_digest(const qd_plan *plan) {
    uint64_t sum = qd_digest(qd_digest_text(plan->filters, plan->strategy->name), plan->learning);
    return qd_digest(sum, plan->axis + 2 * plan->reshuffles);
}
