#include "search/team/prospects.h"

#include <float.h>

#include "propagators/filters.h"
#include "search/numbers.h"

/* The first pass knows no level's size and keeps too many nodes, so it is a thin one. Later ones
 * double the width of all together, and narrow the field to the trees that may yet be the smallest:
 * those within 1 + DOUBT / width times its size. */
enum { FIRST_WIDTH = 4, LEAST_WIDTH = 32, DOUBT = 1000 };
/* Rounds before these are, in turn: always held, narrow, open to a tree that was too deep, all. */
enum { SURE_ROUNDS = 2, NARROW_ROUNDS = 4, OPEN_ROUNDS = 5, ROUNDS = 9 };
/* A pass that takes more is given up. It doubles with each round. */
enum { PASS_WORK = 4000000 };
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

static int32_t next_width(const qd_team_tree *tree) {
    return tree->survey.width ? qd_max(LEAST_WIDTH, tree->survey.width) : FIRST_WIDTH;
}

static void survey(qd_team *team, qd_team_tree *tree, int64_t work) {
    qd_heap *heap = qd_heap_new(team->heap);
    tree->survey.heap = team->heap;
    int64_t before = team->run->work;
    tree->too_deep = !qd_survey_pass(&tree->survey, qd_team_walker(team, heap, tree),
                                     team->least_value, next_width(tree), work);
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
    int round = team->survey_rounds;
    int64_t work = (int64_t)PASS_WORK << round;
    double least = size_of(&team->trees[qd_team_smallest(team)]);
    bool narrow = round < NARROW_ROUNDS;
    bool open = round < OPEN_ROUNDS && (double)work <= survey_share * least / parts;
    qd_team_tree *rivals[QD_MAX_PLANS];
    int count = 0;
    for (qd_team_tree *tree = team->trees; tree < team->trees + team->tree_count; tree++) {
        bool in_doubt = !tree->survey.width ||
                        size_of(tree) / (1 + (double)DOUBT / tree->survey.width) <= least;
        if (tree->shared && in_doubt && (open || !tree->too_deep))
            rivals[count++] = tree;
    }
    double budget = (narrow ? narrow_share : survey_share) * least / parts;
    if (round == ROUNDS || count < (narrow ? 1 : 2) ||
        (round >= SURE_ROUNDS && (double)team->surveying > budget))
        return false;
    for (int i = 0; i < count; i++)
        survey(team, rivals[i], work);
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
