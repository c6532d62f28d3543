/* A question starts with the quick bounds, and then its team takes turns with, once the question
 * has been reduced, the relaxations. Each dearer step waits until the cheaper ones have had some
 * work, so that an easy box stays cheap.
 *
 * In a part of a split, all that is only scouting. It happens in a run of its own, so that it goes
 * alike in every part, and it ends with the best search's tree being cut. */
#include "search/fit.h"

#include "engine/ledger.h"
#include "search/bounds.h"
#include "search/bounds/relaxations.h"
#include "search/digest.h"
#include "search/events.h"
#include "search/notebook.h"
#include "search/reduction.h"
#include "search/team.h"
#include "search/turns.h"
#include "search/unit_squares.h"

/* The work after which a question is reduced, and after which its team moves to the reduced one. */
typedef struct {
    int64_t reduce, move;
} patience;

/* A run with many boxes settles most of them at once, and its searches share what they work out for
 * one problem, such as its dominated gaps. A reduced problem has to pay for that again. */
static const patience few_boxes = {20000, 0}, many_boxes = {500000, 10000000};
enum { MANY_BOXES = 32 };
/* The bits of a record's first word. The relaxations' section, if any, precedes the team's words.
 */
enum { HAD_MOVED = 1, HAS_RELAXATIONS = 2 };

struct qd_fit {
    qd_run *run, *home; /* they differ while scouting */
    qd_heap *heap;
    const qd_problem *whole;
    qd_problem problem; /* the part of the whole that is searched for */
    qd_coord box[2];
    qd_area least_value;
    qd_packing packing;

    enum {
        NEW,
        BOUNDED, /* the quick bounds do not refute it */
        STARTED, /* it is yet to be reduced */
        REDUCED, /* the team is yet to move */
        FINAL,
        REFUTED,
    } stage;
    patience patience;
    int32_t number;     /* for events */
    const char *worker; /* likewise: what was last at work */
    qd_team *team;
    qd_reduction reduction;
    bool moved; /* the team works on the reduction */
    qd_relaxations *relaxations;
    qd_runner relaxing;

    uint64_t digest, cut; /* with a notebook */
    int64_t label;
    bool indivisible;
    qd_word_cursor relaxed; /* the record of relaxations that are yet to start */
    bool awaits_record;     /* the team that it was saved with is yet to be enlisted */
};

static void announce(const qd_fit *fit, qd_event_type type, qd_outcome outcome) {
    qd_emit(fit->home, (qd_event){.type = type,
                                  .question = fit->number,
                                  .problem = fit->whole,
                                  .box = fit->box,
                                  .least_value = fit->least_value,
                                  .by = fit->worker,
                                  .outcome = outcome});
}

qd_fit *qd_fit_new(qd_run *run, const qd_problem *problem, const qd_coord box[2],
                   qd_area least_value) {
    qd_heap *heap = qd_heap_new(run->heap);
    qd_fit *fit = QD_NEW(heap, qd_fit, 1);
    *fit = (qd_fit){.run = run,
                    .home = run,
                    .heap = heap,
                    .whole = problem,
                    .problem = run->options->presolve ? qd_without_unit_squares(problem) : *problem,
                    .box = {box[QD_X], box[QD_Y]},
                    .least_value = least_value,
                    .patience = run->statistics.boxes > MANY_BOXES ? many_boxes : few_boxes,
                    .packing = {.spots = QD_NEW(heap, qd_spot, problem->piece_count)}};
    fit->number = run->listener ? ++run->listener->questions : 0;
    if (run->notebook) {
        fit->digest = qd_digest_problem(problem);
        qd_notebook_open(run->notebook, fit);
    }
    announce(fit, QD_EVENT_QUESTION, QD_PAUSED);
    return fit;
}

void qd_fit_free(qd_fit *fit) {
    if (!fit)
        return;
    announce(fit, QD_EVENT_DROPPED, QD_PAUSED);
    if (fit->home->notebook)
        qd_notebook_close(fit->home->notebook, fit);
    qd_team_free(fit->team);
    qd_heap_free(fit->heap);
}

void qd_fit_skip_bounds(qd_fit *fit) {
    fit->stage = BOUNDED;
}

static void resume_relaxing(qd_fit *fit) {
    if (!fit->relaxations || !qd_has_words(&fit->relaxed))
        return;
    fit->relaxing.spent = qd_next_work(&fit->relaxed);
    qd_relaxations_read(fit->relaxations, fit->relaxed);
    fit->relaxed = (qd_word_cursor){0};
}

/* Replaces the team, if there was one, and counts everybody's work anew. */
static void enlist(qd_fit *fit, const qd_problem *problem, const qd_coord box[2]) {
    qd_team_free(fit->team);
    fit->team = NULL;
    fit->team = qd_team_new(fit->run, fit->heap, problem, box, fit->least_value);
    fit->moved = problem != &fit->problem;
    fit->relaxing = (qd_runner){0};
    if (!fit->run->notebook)
        return;
    qd_word_cursor record = qd_notebook_find(fit->run->notebook, qd_fit_question(fit), false);
    int64_t head = qd_next_word(&record);
    fit->awaits_record = head & HAD_MOVED && !fit->moved;
    if (fit->awaits_record) {
        fit->patience = (patience){0, 0};
        return;
    }
    qd_notebook_find(fit->run->notebook, qd_fit_question(fit), true);
    qd_word_cursor relaxed =
        head & HAS_RELAXATIONS ? qd_next_section(&record) : (qd_word_cursor){0};
    if ((head & HAD_MOVED) == fit->moved)
        fit->relaxed = relaxed;
    resume_relaxing(fit);
    qd_team_read(fit->team, &record);
}

static void start_scouting(qd_fit *fit) {
    fit->run = QD_NEW(fit->heap, qd_run, 1);
    qd_run_branch_off(fit->run, fit->home, fit->home->options, fit->heap);
    fit->patience = few_boxes;
}

static qd_outcome start(qd_fit *fit) {
    const qd_notebook *notebook = fit->home->notebook;
    bool presolve = fit->run->options->presolve;
    fit->worker = "checkpoint";
    if (notebook && qd_notebook_refutes(notebook, qd_fit_question(fit)))
        return QD_EXHAUSTED;
    if (qd_is_part(fit->home) && !fit->indivisible)
        start_scouting(fit);
    fit->worker = "bounds";
    if (fit->stage == NEW && presolve && !fit->problem.optional &&
        qd_box_refuted(fit->run, fit->whole, fit->box))
        return QD_EXHAUSTED;
    enlist(fit, &fit->problem, fit->box);
    fit->stage = presolve && qd_reduction_applies(&fit->problem) ? STARTED : FINAL;
    return QD_PAUSED;
}

static void start_relaxing(qd_fit *fit, qd_run *run) {
    fit->relaxations =
        qd_relaxations_new(run, fit->heap, &fit->reduction.problem, fit->reduction.box);
    resume_relaxing(fit);
}

/* A packing of the reduced problem becomes one of the question. */
static qd_outcome unreduced(qd_fit *fit, qd_outcome outcome, bool reduced) {
    if (outcome == QD_FOUND && reduced)
        qd_reduction_undo(&fit->reduction, &fit->packing);
    return outcome;
}

static qd_outcome reduce(qd_fit *fit) {
    qd_reduction *reduction = &fit->reduction;
    fit->worker = "reduction";
    if (!qd_reduce(fit->run, fit->heap, &fit->problem, fit->box, reduction))
        return QD_EXHAUSTED;
    if (reduction->problem.piece_count == 0) {
        fit->packing.count = 0;
        return unreduced(fit, QD_FOUND, true);
    }
    bool pays = qd_reduction_pays(reduction, &fit->problem, fit->box);
    if (pays ? qd_box_refuted(fit->run, &reduction->problem, reduction->box)
             : qd_box_too_small(fit->run, &reduction->problem, reduction->box))
        return QD_EXHAUSTED;
    /* A user who names a strategy or filters wants to see those at work. */
    if (!qd_named_strategy(fit->run) && fit->run->options->filters == QD_AUTO)
        start_relaxing(fit, fit->run);
    fit->stage = pays ? REDUCED : FINAL;
    return QD_PAUSED;
}

/* The relaxations cannot forecast their end, so they keep their share even beside a leader. */
static qd_outcome take_turn(qd_fit *fit, int64_t team_spent) {
    qd_runner *relaxing = &fit->relaxing;
    relaxing->share = fit->relaxations ? qd_relaxations_share(fit->relaxations) : 0;
    bool relaxes = relaxing->spent * 8 < team_spent * relaxing->share;
    qd_outcome outcome;
    if (relaxes) {
        int64_t before = fit->run->work, work;
        qd_next_turn(relaxing, 1, &work);
        fit->worker = "relaxations";
        outcome = qd_relaxations_resume(fit->relaxations, work, &fit->packing);
        fit->run->work += 100;
        relaxing->spent += fit->run->work - before;
    } else {
        outcome = qd_team_take_turn(fit->team, &fit->packing, &fit->worker);
    }
    return unreduced(fit, outcome, relaxes || fit->moved);
}

static qd_outcome scout(qd_fit *fit, int64_t team_spent) {
    const qd_keeper *keeper = qd_notebook_keeper(fit->home->notebook);
    if (!qd_team_scout(fit->team, keeper, team_spent))
        return take_turn(fit, team_spent);
    fit->cut = qd_team_cut(fit->team, fit->home, keeper);
    if (fit->relaxations)
        start_relaxing(fit, fit->home);
    fit->stage = FINAL;
    return QD_PAUSED;
}

static qd_outcome step(qd_fit *fit) {
    if (fit->stage < STARTED)
        return start(fit);
    int64_t spent = qd_team_spent(fit->team);
    if (fit->stage == STARTED && spent + fit->relaxing.spent >= fit->patience.reduce)
        return reduce(fit);
    if (fit->stage == REDUCED && spent + fit->relaxing.spent >= fit->patience.move) {
        enlist(fit, &fit->reduction.problem, fit->reduction.box);
        fit->stage = FINAL;
        spent = qd_team_spent(fit->team);
    }
    return fit->run == fit->home ? take_turn(fit, spent) : scout(fit, spent);
}

/* What a scout does is charged to the run that sent it. */
static qd_outcome step_on_account(qd_fit *fit) {
    int64_t before = fit->run == fit->home ? 0 : fit->run->work;
    qd_outcome outcome = step(fit);
    qd_run *home = fit->home;
    if (fit->run == home)
        return outcome;
    home->work += fit->run->work - before;
    home->stopped |= fit->run->stopped;
    qd_move_statistics(&home->statistics, &fit->run->statistics);
    if (fit->cut)
        fit->run = home;
    return outcome;
}

static void note_refuted(qd_fit *fit) {
    fit->stage = REFUTED;
    qd_refutation refutation = qd_fit_question(fit);
    refutation.cut = fit->cut && qd_team_refuted_only_its_part(fit->team) ? fit->cut : 0;
    if (fit->home->notebook && (refutation.cut || qd_fit_solutions(fit) == 0))
        qd_notebook_add(fit->home->notebook, refutation);
}

qd_outcome qd_fit_resume(qd_fit *fit, int64_t work) {
    qd_run *run = fit->home;
    int64_t begun = run->work;
    if (fit->stage == REFUTED)
        return QD_EXHAUSTED;
    if (run->listener)
        run->listener->question = fit->number;
    qd_outcome outcome = fit->stage < STARTED ? step_on_account(fit) : QD_PAUSED;
    while (outcome == QD_PAUSED && !qd_run_stopped(run)) {
        qd_notebook_tend(run->notebook, fit->cut != 0);
        outcome = step_on_account(fit);
        if (run->work - begun >= work)
            break;
    }
    if (outcome == QD_PAUSED && run->stopped && qd_team_recall(fit->team, &fit->packing))
        outcome = unreduced(fit, QD_FOUND, fit->moved);
    if (outcome == QD_FOUND && fit->problem.piece_count < fit->whole->piece_count &&
        !qd_add_unit_squares(run, fit->whole, fit->box, &fit->packing))
        outcome = QD_EXHAUSTED;
    if (outcome == QD_EXHAUSTED)
        note_refuted(fit);
    if (outcome != QD_PAUSED)
        announce(fit, QD_EVENT_ANSWER, outcome);
    return outcome;
}

void qd_fit_delegate(qd_fit *fit) {
    if (start(fit) == QD_EXHAUSTED)
        note_refuted(fit);
    else
        qd_team_delegate(fit->team);
}

const qd_packing *qd_fit_packing(const qd_fit *fit) {
    return &fit->packing;
}

int64_t qd_fit_solutions(const qd_fit *fit) {
    return fit->team ? qd_team_solutions(fit->team) : 0;
}

void qd_fit_raise(qd_fit *fit, qd_area least_value) {
    fit->least_value = least_value;
    if (fit->team)
        qd_team_raise(fit->team, least_value);
}

void qd_fit_keep_whole(qd_fit *fit) {
    fit->indivisible = true;
}

void qd_fit_set_label(qd_fit *fit, int64_t label) {
    fit->label = label;
}

int64_t qd_fit_label(const qd_fit *fit) {
    return fit->label;
}

qd_refutation qd_fit_question(const qd_fit *fit) {
    return (qd_refutation){fit->digest, {fit->box[QD_X], fit->box[QD_Y]}, fit->least_value, 0};
}

bool qd_fit_is_under_way(const qd_fit *fit) {
    return fit->team && fit->stage != REFUTED && !fit->awaits_record;
}

/* A packing that is not collected is found again, unless it has been counted. */
bool qd_fit_at_rest(const qd_fit *fit) {
    return !fit->team || !fit->problem.enumerate || qd_team_at_rest(fit->team);
}

void qd_fit_write(const qd_fit *fit, qd_word_list *record) {
    qd_add_word(record, (fit->moved ? HAD_MOVED : 0) | HAS_RELAXATIONS);
    int32_t section = qd_begin_section(record);
    if (fit->relaxations) {
        qd_add_word(record, fit->relaxing.spent);
        qd_relaxations_write(fit->relaxations, record);
    } else {
        qd_add_words(record, fit->relaxed);
    }
    qd_end_section(record, section);
    qd_team_write(fit->team, record);
}
