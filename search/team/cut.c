/* Cuts a tree at a level that has many nodes for each part, and deals them out in turn. Subtrees
 * differ widely in size, but each part gets a sample of them from all over the tree.
 *
 * The other members start again, on the whole box. They keep a part from being lost where the
 * heuristics or a search that learns are far better than any tree that can be cut. */
#include <math.h>

#include "search/digest.h"
#include "search/team/prospects.h"

enum {
    /* For each part. A tree that learns loses its nogoods with every branch, and is far smaller
     * than its survey. */
    UNSURVEYED_BRANCHES = 256,
    LEARNING_BRANCHES = 32,
    HASTY_BRANCHES = 4,
    FEWEST_BRANCHES = 16,
    MOST_BRANCHES = 1024,
    /* A part walks to every branch and enters its own, each at the cost of about so many nodes. It
     * may spend one part in OVERHEAD on that. */
    WALKING_NODES = 2,
    ENTERING_NODES = 30,
    OVERHEAD = 16,
    MOST_EXCESS = 64, /* past this many times the branches wanted, the rest of the tree is one */
    HASTE = 64,
    /* A survey gets this many times the work of the members, who may be about to finish. */
    SURVEY_RATIO = 4,
};
/* Easy boxes end within this work, and every part decides them for itself. */
static const double scouting = 2e6;
/* A forecast needs a share of what a part expects the box to take, within these limits. */
static const double forecast_share = 0.2, least_for_forecast = 1e7, most_for_forecast = 2e10;

typedef struct {
    qd_team *team;
    qd_team_tree *tree;
    qd_packing scratch;
    int32_t part, parts;
    int64_t wanted;  /* branches, for all parts */
    qd_branch **end; /* of the tree's waiting branches */
    uint64_t digest;
    double weight; /* of this part's branches */
} cutter;

bool qd_team_scout(qd_team *team, const qd_keeper *keeper, int64_t spent) {
    double due = scouting;
    if (keeper->by_forecast)
        due =
            fmin(most_for_forecast,
                 fmax(least_for_forecast, forecast_share * qd_team_forecast(team) / keeper->parts));
    /* Every packing that a scout counted would be counted by each part. */
    bool counts = team->problem->enumerate;
    if (!counts && (double)spent < due / (keeper->hasty ? HASTE : 1))
        return false;
    while (counts || team->surveying <= SURVEY_RATIO * spent)
        if (keeper->by_forecast || !qd_team_survey(team, keeper->parts))
            return true;
    return false;
}

static void deal(cutter *c, qd_branch *branch, int64_t number) {
    double weight = 1;
    for (const qd_move *move = branch->moves; move < branch->moves + branch->move_count; move++) {
        const qd_choice *choice = &move->choice;
        weight *= move->refuted ? 1 - choice->weight : choice->weight;
        c->digest = qd_digest(c->digest, 2 * (int64_t)choice->type + move->refuted);
        if (choice->type == QD_CHOICE_PLACE)
            c->digest = qd_digest_box(qd_digest(c->digest, choice->pose), choice->box);
        else
            c->digest =
                qd_digest(qd_digest(c->digest, choice->literal.view), choice->literal.value);
    }
    c->digest = qd_digest(c->digest, branch->base);
    /* Each round starts one part further on, lest a pattern in the tree fall to one part. */
    if ((number + number / c->parts) % c->parts == c->part) {
        *c->end = branch;
        c->end = &branch->next;
        c->tree->waiting_count++;
        c->weight += weight;
    } else {
        qd_heap_release(branch);
    }
}

/* Returns whether the level is the one to cut at: it has enough nodes, or none. */
static bool walk(cutter *c, int32_t level, bool dealing) {
    qd_team *team = c->team;
    qd_heap *heap = qd_heap_new(team->heap);
    qd_search *search = qd_team_walker(team, heap, c->tree);
    int64_t count = 0, most = c->wanted * (dealing ? MOST_EXCESS : 1);
    bool reached = false;
    for (qd_branch *branch;
         count < most &&
         (branch = qd_branch_next_at(search, level, team->least_value, &c->scratch));
         count++) {
        reached |= branch->base == level;
        if (dealing)
            deal(c, branch, count);
        else
            qd_heap_release(branch);
    }
    qd_branch *rest = dealing ? qd_branch_left(search, heap) : NULL;
    if (rest)
        deal(c, rest, count);
    qd_heap_free(heap);
    return count == most || !reached;
}

static void start_again(qd_team *team, qd_run *home) {
    qd_team_clear(team);
    for (int i = 0; i < team->tree_count; i++)
        team->trees[i].begun = false;
    for (int i = 0; i < qd_runner_of(team, team->tree_count); i++)
        team->runners[i] = (qd_runner){.share = team->runners[i].share};
    if (team->heuristics)
        team->heuristics = qd_heuristics_new(home, team->heap, team->problem, team->box);
    qd_team_settle_in(team, home);
}

static int64_t branches_a_part(const qd_team_tree *tree, const qd_keeper *keeper) {
    if (keeper->hasty)
        return HASTY_BRANCHES;
    if (tree->plan.learning != QD_LEARNING_OFF && !keeper->by_forecast)
        return LEARNING_BRANCHES;
    if (tree->survey.work <= 0)
        return UNSURVEYED_BRANCHES;
    double parts = keeper->parts, budget = tree->survey.nodes / parts / OVERHEAD;
    double affordable = budget / (parts * WALKING_NODES + ENTERING_NODES);
    return (int64_t)fmin(MOST_BRANCHES, fmax(FEWEST_BRANCHES, affordable));
}

static int32_t level_to_cut(cutter *c) {
    if (c->tree->survey.work > 0)
        return qd_survey_level(&c->tree->survey, (double)c->wanted);
    int32_t level = 1;
    while (!walk(c, level, false))
        level++;
    return level;
}

/* Returns the digest. */
static uint64_t keep_share(qd_team *team, qd_team_tree *tree, const qd_keeper *keeper) {
    cutter c = {.team = team,
                .tree = tree,
                .scratch.spots = QD_NEW(team->heap, qd_spot, team->problem->piece_count),
                .part = keeper->part,
                .parts = keeper->parts,
                .wanted = branches_a_part(tree, keeper) * keeper->parts,
                .end = &tree->waiting,
                .digest = qd_digest(qd_team_digest(team), (int64_t)qd_plan_digest(&tree->plan))};
    if (tree->shared)
        walk(&c, level_to_cut(&c), true);
    else
        deal(&c, qd_branch_new(team->heap, 0, 0), 0);
    tree->begun = true;
    tree->weight = c.weight > 0 ? c.weight : 1;
    team->cut = tree;
    team->refuted = tree->waiting ? NULL : tree;
    return qd_digest(c.digest, keeper->parts) | 1;
}

/* A survey is of a search that does not learn, and says little about one that does. */
static void set_expectations(qd_team *team, int32_t parts) {
    for (int i = 0; i < team->tree_count; i++) {
        const qd_team_tree *tree = &team->trees[i];
        if (tree->plan.learning == QD_LEARNING_OFF)
            team->runners[qd_runner_of(team, i)].expected =
                tree->survey.work / (tree == team->cut ? parts : 1);
    }
}

uint64_t qd_team_cut(qd_team *team, qd_run *home, const qd_keeper *keeper) {
    qd_run *scout = team->run;
    int chosen = keeper->by_forecast ? qd_team_best_forecast(team) : qd_team_smallest(team);
    start_again(team, home);
    team->run = scout;
    uint64_t digest = keep_share(team, &team->trees[chosen], keeper);
    while (keeper->by_forecast && team->surveying < team->spent &&
           qd_team_survey(team, keeper->parts)) {
    }
    set_expectations(team, keeper->parts);
    team->run = home;
    /* From here on the parts need not agree, and their heuristics had better differ. */
    home->random.state += (uint64_t)keeper->part;
    return scout->stopped ? 0 : digest;
}

bool qd_team_refuted_only_its_part(qd_team *team) {
    qd_crew_lock(team->crew);
    bool partial = team->refuted && team->refuted == team->cut;
    qd_crew_unlock(team->crew);
    return partial;
}
