#include "search/team/prospects.h"

#include <float.h>

#include "propagators/filters.h"
#include "search/numbers.h"

/* Passes double in width. Each that is done narrows the field to the trees that may yet be the
 * smallest: those within 1 + DOUBT / width times its size. */
enum { FIRST_WIDTH = 16, NARROW_WIDTH = 64, LAST_WIDTH = 4096, DOUBT = 1000 };
/* A tree whose pass takes more than this for each unit of width is too deep to be finished. */
enum { PASS_WORK = 200000 };
/* Of a part's work on the box. Narrow passes are unreliable, so more of them are worth more. */
static const double survey_share = 0.1, narrow_share = 0.5;

qd_search *qd_team_walker(const qd_team *team, qd_heap *heap, const qd_team_tree *tree) {
    qd_plan plan = tree->plan;
    /* Without learning, that filter would make choices that a search with it cannot follow. */
    if (plan.learning != QD_LEARNING_OFF)
        plan.filters &= ~(1U << QD_FILTER_PROFILE);
    plan.learning = QD_LEARNING_OFF;
    if (!team->desks->heap)
        team->desks->heap = qd_heap_new(team->heap);
    return qd_desk_search(team, team->desks, team->run, heap, &plan, true);
}

static void survey(qd_team *team, qd_team_tree *tree, int32_t width) {
    qd_heap *heap = qd_heap_new(team->heap);
    tree->survey.heap = team->heap;
    int64_t before = team->run->work;
    tree->too_deep = !qd_survey_pass(&tree->survey, qd_team_walker(team, heap, tree),
                                     team->least_value, width, (int64_t)PASS_WORK * width);
    team->surveying += team->run->work - before;
    qd_heap_free(heap);
}

/* A survey errs more often below than above, so a tree that its plan favours has the benefit. */
static double size_of(const qd_team_tree *tree) {
    return tree->survey.work > 0 ? tree->survey.work / tree->plan.share : DBL_MAX;
}

int qd_team_smallest(const qd_team *team) {
    int best = -1;
    for (int i = 0; i < team->tree_count; i++)
        if (team->trees[i].shared &&
            (best < 0 || size_of(&team->trees[i]) < size_of(&team->trees[best])))
            best = i;
    return qd_max(best, 0);
}

bool qd_team_survey(qd_team *team, int32_t parts) {
    int32_t width = FIRST_WIDTH << team->survey_rounds;
    double least = size_of(&team->trees[qd_team_smallest(team)]);
    qd_team_tree *rivals[QD_MAX_PLANS];
    int count = 0;
    for (qd_team_tree *tree = team->trees; tree < team->trees + team->tree_count; tree++)
        if (tree->shared && !tree->too_deep && size_of(tree) / (1 + (double)DOUBT / width) <= least)
            rivals[count++] = tree;
    bool narrow = width <= NARROW_WIDTH;
    if (width > LAST_WIDTH || count < (narrow ? 1 : 2) ||
        (double)team->surveying > (narrow ? narrow_share : survey_share) * least / parts)
        return false;
    for (int i = 0; i < count; i++)
        survey(team, rivals[i], width);
    team->survey_rounds++;
    return true;
}

static double forecast(const qd_runner *runner) {
    return runner->progress > 0 ? (double)runner->spent / runner->progress : DBL_MAX;
}

/* A forecast grows with the work behind it, so only those compare that have had about as much as
 * the busiest. */
int qd_team_best_forecast(const qd_team *team) {
    const qd_runner *runners = team->runners + qd_runner_of(team, 0);
    int64_t most = 0;
    for (int i = 0; i < team->tree_count; i++)
        most = qd_most(most, team->trees[i].shared ? runners[i].spent : 0);
    int best = -1;
    for (int i = 0; i < team->tree_count; i++)
        if (team->trees[i].shared && 5 * runners[i].spent >= 2 * most &&
            (best < 0 || forecast(&runners[i]) < forecast(&runners[best])))
            best = i;
    return qd_max(best, 0);
}

double qd_team_forecast(const qd_team *team) {
    const qd_runner *runner = &team->runners[qd_runner_of(team, qd_team_best_forecast(team))];
    return runner->progress > 0 ? forecast(runner) : 0;
}
