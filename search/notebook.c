#include "search/notebook.h"

#include "search/crew.h"
#include "search/digest.h"

/* Counts up when the words or the meaning of a branch change within one version. */
enum { LAYOUT = 1 };
static const double exchange_seconds = 0.25;

/* A question that was open in the resumed state; or, without a box, a record that goes by name. */
typedef struct {
    qd_refutation question;
    int64_t label;
    qd_word_cursor record;
    bool taken;
} leftover;

struct qd_notebook {
    qd_task *task;
    const qd_keeper *keeper;
    QD_VECTOR(qd_refutation) refuted;
    QD_VECTOR(leftover) leftovers;
    QD_VECTOR(qd_fit *) open;
    struct {
        const char *name;
        void (*write)(const void *driver, qd_word_list *record); /* NULL while none is open */
        const void *driver;
    } diary;
    qd_word_list closed; /* the questions and the diary that the stop has closed */
    qd_word_cursor sequel;
    double next_save, next_exchange;
};

static int64_t signature(void) {
    return (int64_t)qd_digest_text(LAYOUT, QD_VERSION);
}

const qd_keeper *qd_notebook_keeper(const qd_notebook *notebook) {
    return notebook->keeper;
}

static bool implies(const qd_refutation *a, const qd_refutation *b) {
    return !a->cut && !b->cut && a->problem == b->problem && a->box[QD_X] >= b->box[QD_X] &&
           a->box[QD_Y] >= b->box[QD_Y] && a->least_value <= b->least_value;
}

static bool any_implies(const qd_refutation *list, int32_t count, const qd_refutation *question) {
    for (int32_t i = 0; i < count; i++)
        if (implies(&list[i], question))
            return true;
    return false;
}

const qd_refutation *qd_notebook_refuted(const qd_notebook *notebook, int32_t *count) {
    *count = notebook ? notebook->refuted.count : 0;
    return notebook ? notebook->refuted.at : NULL;
}

bool qd_notebook_refutes(const qd_notebook *notebook, qd_refutation question) {
    return any_implies(notebook->refuted.at, notebook->refuted.count, &question);
}

int32_t qd_add_refutation(qd_refutation *list, int32_t count, qd_refutation added) {
    if (any_implies(list, count, &added))
        return count;
    int32_t kept = 0;
    for (int32_t i = 0; i < count; i++)
        if (!implies(&added, &list[i]))
            list[kept++] = list[i];
    list[kept] = added;
    return kept + 1;
}

void qd_notebook_add(qd_notebook *notebook, qd_refutation refutation) {
    QD_RESERVE(notebook->task->run.heap, notebook->refuted, 1);
    notebook->refuted.count =
        qd_add_refutation(notebook->refuted.at, notebook->refuted.count, refutation);
}

static void write_heading(qd_word_list *list, qd_refutation question, int64_t label) {
    qd_add_word(list, (int64_t)question.problem);
    qd_add_word(list, question.box[QD_X]);
    qd_add_word(list, question.box[QD_Y]);
    qd_add_word(list, question.least_value);
    qd_add_word(list, label);
}

static qd_refutation named(const char *name) {
    return (qd_refutation){.problem = qd_digest_text(0, name)};
}

static void read_leftovers(qd_notebook *notebook, const qd_state *state) {
    if (state->search_words == 0 || state->searches[0] != signature())
        return;
    qd_word_cursor all = {state->searches + 1, state->searches + state->search_words};
    while (qd_has_words(&all)) {
        leftover next = {.question.problem = (uint64_t)qd_next_word(&all)};
        next.question.box[QD_X] = (qd_coord)qd_next_word(&all);
        next.question.box[QD_Y] = (qd_coord)qd_next_word(&all);
        next.question.least_value = qd_next_word(&all);
        next.label = qd_next_word(&all);
        next.record = qd_next_section(&all);
        QD_PUSH(notebook->task->run.heap, notebook->leftovers, next);
    }
}

qd_notebook *qd_notebook_new(qd_task *task, const qd_keeper *keeper) {
    qd_heap *heap = task->run.heap;
    qd_notebook *notebook = QD_NEW(heap, qd_notebook, 1);
    *notebook = (qd_notebook){
        .task = task, .keeper = keeper, .closed.heap = heap, .next_save = keeper->save_seconds};
    const qd_state *state = keeper->resume;
    if (!state)
        return notebook;
    for (int32_t i = 0; i < state->refuted_count; i++)
        QD_PUSH(heap, notebook->refuted, state->refuted[i]);
    if (keeper->parts == 0)
        read_leftovers(notebook, state);
    /* Or else each run would make the same guesses again. */
    qd_word_cursor random = qd_notebook_find(notebook, named("random"), true);
    task->run.random.state += (uint64_t)qd_next_word(&random);
    notebook->sequel = qd_notebook_find(notebook, named("sequel"), true);
    qd_task_take(task, &state->result);
    if (state->result.has_bound) {
        qd_task_set_bound(task, state->result.bound);
        task->keeps_bound = true;
    }
    return notebook;
}

qd_word_cursor qd_notebook_find(qd_notebook *notebook, qd_refutation question, bool taken) {
    leftover *best = NULL;
    for (int32_t i = 0; i < notebook->leftovers.count; i++) {
        leftover *next = &notebook->leftovers.at[i];
        if (implies(&next->question, &question) && next->question.box[QD_X] == question.box[QD_X] &&
            next->question.box[QD_Y] == question.box[QD_Y] &&
            (!best || next->question.least_value > best->question.least_value))
            best = next;
    }
    if (best)
        best->taken |= taken;
    return best ? best->record : (qd_word_cursor){0};
}

bool qd_notebook_next_label(const qd_notebook *notebook, int32_t *index, int64_t *label) {
    while (notebook && *index < notebook->leftovers.count) {
        const leftover *next = &notebook->leftovers.at[(*index)++];
        *label = next->label;
        if (next->question.box[QD_X] > 0)
            return true;
    }
    return false;
}

static void write_record(qd_word_list *list, qd_refutation question, int64_t label,
                         qd_word_cursor record) {
    write_heading(list, question, label);
    qd_add_word(list, record.end - record.at);
    qd_add_words(list, record);
}

static void write_fit(qd_word_list *list, const qd_fit *fit) {
    if (!qd_fit_is_under_way(fit))
        return;
    write_heading(list, qd_fit_question(fit), qd_fit_label(fit));
    int32_t section = qd_begin_section(list);
    qd_fit_write(fit, list);
    qd_end_section(list, section);
}

void qd_notebook_open(qd_notebook *notebook, qd_fit *fit) {
    QD_PUSH(notebook->task->run.heap, notebook->open, fit);
}

/* A part is run again from its start. */
static bool saves_searches(const qd_notebook *notebook) {
    return notebook->keeper->save && notebook->keeper->parts == 0;
}

void qd_notebook_close(qd_notebook *notebook, qd_fit *fit) {
    const qd_run *run = &notebook->task->run;
    int32_t i = 0;
    while (notebook->open.at[i] != fit)
        i++;
    notebook->open.at[i] = notebook->open.at[--notebook->open.count];
    if (!run->stopped || !saves_searches(notebook))
        return;
    qd_crew_halt(run->crew, true);
    if (!qd_crew_failure(run->crew))
        write_fit(&notebook->closed, fit);
    qd_crew_halt(run->crew, false);
}

qd_word_cursor qd_open_diary(qd_run *run, const char *name,
                             void (*write)(const void *driver, qd_word_list *record),
                             const void *driver) {
    qd_notebook *notebook = run->notebook;
    if (!notebook || !saves_searches(notebook))
        return (qd_word_cursor){0};
    notebook->diary.name = name;
    notebook->diary.write = write;
    notebook->diary.driver = driver;
    return qd_notebook_find(notebook, named(name), true);
}

static void write_diary(const qd_notebook *notebook, qd_word_list *list) {
    if (!notebook->diary.write)
        return;
    write_heading(list, named(notebook->diary.name), 0);
    int32_t section = qd_begin_section(list);
    notebook->diary.write(notebook->diary.driver, list);
    qd_end_section(list, section);
}

void qd_close_diary(qd_run *run) {
    if (!run->notebook)
        return;
    if (run->stopped)
        write_diary(run->notebook, &run->notebook->closed);
    run->notebook->diary.write = NULL;
}

static void write_searches(const qd_notebook *notebook, qd_word_list *list) {
    qd_add_word(list, signature());
    int64_t random = (int64_t)notebook->task->run.random.state;
    write_record(list, named("random"), 0, (qd_word_cursor){&random, &random + 1});
    write_diary(notebook, list);
    for (int32_t i = 0; i < notebook->open.count; i++)
        write_fit(list, notebook->open.at[i]);
    if (notebook->closed.words.count)
        qd_add_words(list, qd_words_of(&notebook->closed));
    for (int32_t i = 0; i < notebook->leftovers.count; i++) {
        leftover old = notebook->leftovers.at[i];
        if (!old.taken && !qd_notebook_refutes(notebook, old.question))
            write_record(list, old.question, old.label, old.record);
    }
}

static bool all_at_rest(const qd_notebook *notebook) {
    for (int32_t i = 0; i < notebook->open.count; i++)
        if (!qd_fit_at_rest(notebook->open.at[i]))
            return false;
    return true;
}

static void write_sequel(const qd_notebook *notebook, qd_word_list *list) {
    if (!qd_has_words(&notebook->sequel))
        return;
    qd_add_word(list, signature());
    write_record(list, named("sequel"), 0, notebook->sequel);
}

/* Returns false if the keeper refuses. A helper that ran out of memory may have left its search in
 * any state, and then nothing is saved. */
static bool save(qd_notebook *notebook, bool finished) {
    qd_run *run = &notebook->task->run;
    const qd_keeper *keeper = notebook->keeper;
    qd_word_list list = {.heap = qd_heap_new(run->heap)};
    qd_crew_halt(run->crew, true);
    bool sound = !qd_crew_failure(run->crew) && all_at_rest(notebook);
    if (sound && saves_searches(notebook))
        (finished ? write_sequel : write_searches)(notebook, &list);
    qd_crew_halt(run->crew, false);

    qd_state state = {*notebook->task->result, finished,      notebook->refuted.at,
                      notebook->refuted.count, list.words.at, list.words.count};
    state.result.statistics = run->statistics;
    if (keeper->parts > 0 && keeper->part != QD_MERGING && !keeper->resume->finished) {
        state.result.status = QD_UNKNOWN;
        state.result.has_bound = false;
    }
    bool refused = sound && !keeper->save(keeper->context, &state);
    run->stopped |= refused;
    if (sound)
        notebook->next_save = qd_clock() - run->start + keeper->save_seconds;
    qd_heap_free(list.heap);
    return !refused;
}

bool qd_notebook_is_due(const qd_notebook *notebook, double seconds) {
    return notebook->keeper->save && seconds >= notebook->next_save;
}

void qd_notebook_tend(qd_notebook *notebook, bool exchanging) {
    if (!notebook)
        return;
    qd_task *task = notebook->task;
    const qd_keeper *keeper = notebook->keeper;
    double now = task->run.statistics.seconds;
    if (qd_notebook_is_due(notebook, now))
        save(notebook, false);
    if (!exchanging || !keeper->exchange || now < notebook->next_exchange)
        return;
    notebook->next_exchange = now + exchange_seconds;
    const qd_result *rival = keeper->exchange(keeper->context, task->result);
    if (rival)
        qd_task_take(task, rival);
}

void qd_notebook_finish(qd_notebook *notebook, bool finished) {
    const qd_keeper *keeper = notebook->keeper;
    qd_run_poll(&notebook->task->run);
    if (keeper->exchange && keeper->parts > 0 && keeper->part != QD_MERGING)
        keeper->exchange(keeper->context, notebook->task->result);
    if (keeper->save)
        save(notebook, finished);
}

qd_word_cursor qd_notebook_sequel(const qd_notebook *notebook) {
    return notebook->sequel;
}

bool qd_notebook_save_sequel(qd_notebook *notebook, qd_word_cursor sequel) {
    notebook->sequel = sequel;
    bool saved = !notebook->keeper->save || save(notebook, true);
    notebook->sequel = (qd_word_cursor){0};
    return saved;
}
