#include "search/team/turn.h"

#include "search/numbers.h"

/* Among threads, turns are short, so that none waits long for a branch or for another to leave. */
enum { LONGEST_SHARED_TURN = 400000, TURN_WORK = 100 };
/* A search is split after this much work, or this part of its tree's if that is less. What it gives
 * away is then about as large, and worth the cost of entering. */
enum { GRAIN = 3000000, GRAINS_A_THREAD = 16 };

/* What a thread takes out of the lock and brings back. */
typedef struct {
    int runner, tree; /* -1 is the heuristics' tree */
    int64_t work;
    qd_area least_value;
    int64_t grain; /* INT64_MAX if no branch is wanted */
    bool only_counts;

    qd_outcome outcome;
    int64_t solutions;
    double progress;
} turn;

static bool is_open_to(const qd_team *team, const qd_desk *desk, int index) {
    const qd_team_tree *tree = &team->trees[index];
    const qd_seat *seat = &desk->seats[index];
    if (seat->taken)
        return !seat->content || team->least_value > seat->found_at;
    return !tree->begun || tree->waiting;
}

static bool claim(qd_team *team, qd_desk *desk, turn *t) {
    int first = qd_runner_of(team, 0), threads = qd_crew_size(team->crew);
    team->runners[0].away = desk != team->desks;
    for (int i = 0; i < team->tree_count; i++)
        team->runners[first + i].away = !is_open_to(team, desk, i);
    *t = (turn){.least_value = team->least_value, .outcome = QD_PAUSED};
    t->runner = qd_next_turn(team->runners, first + team->tree_count, &t->work);
    t->tree = t->runner - first;
    if (threads > 1)
        t->work = qd_least(t->work, LONGEST_SHARED_TURN);
    if (t->runner < 0 || t->tree < 0)
        return t->runner >= 0;

    qd_team_tree *tree = &team->trees[t->tree];
    qd_seat *seat = &desk->seats[t->tree];
    if (!seat->taken) {
        *seat = (qd_seat){.taken = true, .branch = tree->waiting};
        tree->waiting = seat->branch ? seat->branch->next : NULL;
        tree->waiting_count -= seat->branch != NULL;
        tree->begun = true;
        tree->seated++;
    }
    t->grain =
        qd_least(GRAIN, team->runners[t->runner].spent / (GRAINS_A_THREAD * (int64_t)threads));
    if (!tree->shared || team->job.call == QD_JOB_CLOSED ||
        (tree->plan.learning != QD_LEARNING_OFF && tree->waiting_count >= threads - 1))
        t->grain = INT64_MAX;
    t->only_counts = team->problem->enumerate && team->has_shown && desk != team->desks;
    return true;
}

static void vacate(qd_seat *seat) {
    qd_heap_free(seat->heap);
    seat->heap = NULL;
    seat->search = NULL;
}

/* A branch that cannot be followed is replaced by the whole tree, which holds it. */
static bool sit_down(const qd_team *team, qd_run *run, qd_desk *desk, const turn *t) {
    qd_seat *seat = &desk->seats[t->tree];
    while (!seat->search) {
        seat->heap = qd_heap_new(desk->heap);
        seat->search =
            qd_desk_search(team, desk, run, seat->heap, &team->trees[t->tree].plan, !seat->branch);
        if (seat->branch && !qd_branch_enter(seat->search, seat->branch, t->least_value))
            vacate(seat);
        if (!seat->search && run->stopped)
            return false;
        qd_heap_release(seat->branch);
        seat->branch = NULL;
    }
    seat->progress = qd_search_progress(seat->search);
    return true;
}

static void search(const qd_team *team, qd_run *run, qd_desk *desk, turn *t, qd_packing *packing) {
    qd_seat *seat = &desk->seats[t->tree];
    if (!seat->search && !sit_down(team, run, desk, t))
        return;
    int64_t end = run->work + t->work;
    do {
        t->outcome = qd_search_resume(seat->search, end - run->work, t->least_value, packing);
        t->solutions += t->outcome == QD_FOUND && team->problem->enumerate;
    } while (t->outcome == QD_FOUND && t->only_counts && run->work < end);
    if (t->outcome == QD_FOUND && t->only_counts)
        t->outcome = QD_PAUSED;

    double progress = qd_search_progress(seat->search);
    t->progress = (progress - seat->progress) / team->trees[t->tree].weight;
    seat->progress = progress;
    seat->content = t->outcome == QD_FOUND && !team->problem->enumerate;
    seat->found_at = t->least_value;
    seat->unsplit += run->work - end + t->work;
    if (t->outcome == QD_EXHAUSTED) {
        vacate(seat);
    } else if (seat->unsplit >= t->grain) {
        qd_branch_split_off(seat->search, &seat->spares);
        seat->unsplit = 0;
    }
}

static void report(qd_team *team, qd_desk *desk, const turn *t, int64_t spent) {
    team->runners[t->runner].spent += spent;
    team->runners[t->runner].progress += t->progress;
    team->spent += spent;
    team->solutions += t->solutions;
    while (t->tree >= 0 && desk->seats[t->tree].spares) {
        qd_branch *spare = desk->seats[t->tree].spares;
        desk->seats[t->tree].spares = spare->next;
        qd_team_add_branch(&team->trees[t->tree], spare);
    }
    if (t->outcome == QD_EXHAUSTED) {
        qd_team_tree *tree = &team->trees[t->tree];
        desk->seats[t->tree].taken = false;
        if (--tree->seated == 0 && !tree->waiting && !team->refuted)
            team->refuted = tree;
    }
}

qd_outcome qd_team_work(qd_team *team, qd_packing *packing, const char **worker) {
    qd_run *run = team->run;
    qd_desk *desk = team->desks;
    turn t;
    if (!claim(team, desk, &t)) {
        qd_crew_wait(team->crew);
        run->work += LONGEST_SHARED_TURN;
        return QD_PAUSED;
    }
    qd_crew_unlock(team->crew);
    int64_t before = run->work;
    if (!desk->heap)
        desk->heap = qd_heap_new(team->heap);
    if (t.tree >= 0)
        search(team, run, desk, &t, packing);
    else if (qd_heuristics_resume(team->heuristics, t.work, t.least_value, packing))
        t.outcome = QD_FOUND;
    *worker = t.tree >= 0 ? "search" : "heuristics";
    run->work += TURN_WORK;
    qd_crew_lock(team->crew);
    report(team, desk, &t, run->work - before);
    team->has_shown |= t.outcome == QD_FOUND;
    return t.outcome == QD_FOUND ? QD_FOUND : QD_PAUSED;
}

bool qd_team_help(qd_job *job, int helper, qd_run *run) {
    qd_team *team = (qd_team *)job;
    qd_desk *desk = &team->desks[helper];
    turn t;
    if (team->refuted || desk->has_find || !claim(team, desk, &t))
        return false;
    qd_crew_unlock(team->crew);
    int64_t before = run->work;
    if (!desk->heap) {
        desk->heap = qd_heap_new_apart(run->heap, NULL);
        desk->packing.spots = QD_NEW(desk->heap, qd_spot, team->problem->piece_count);
    }
    search(team, run, desk, &t, &desk->packing);
    qd_crew_lock(team->crew);
    report(team, desk, &t, run->work - before + TURN_WORK);
    desk->has_find = t.outcome == QD_FOUND;
    return true;
}
