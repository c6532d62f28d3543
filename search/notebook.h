/* Keeps a run's state (search/state.h) up to date, and answers from the state that it resumes.
 *
 * A resumed run starts from the beginning, with the best packing. The fit questions that were
 * refuted are answered at once, and those that were open go on from their branches. A driver that
 * does long work of its own keeps a diary of it. */
#ifndef QD_SEARCH_NOTEBOOK_H
#define QD_SEARCH_NOTEBOOK_H

#include "search/goals/task.h"
#include "search/state.h"
#include "search/words.h"

typedef struct qd_notebook qd_notebook;

/* Lives in the run's heap, and takes the resumed result into the task. */
qd_notebook *qd_notebook_new(qd_task *task, const qd_keeper *keeper);
const qd_keeper *qd_notebook_keeper(const qd_notebook *notebook);

/* Whether the run is a part of a split, or merges them. Its driver must then ask the same questions
 * whatever it finds, and in whatever time. */
static inline bool qd_is_divided(const qd_run *run) {
    return run->notebook && qd_notebook_keeper(run->notebook)->parts > 0;
}

static inline bool qd_is_part(const qd_run *run) {
    return qd_is_divided(run) && qd_notebook_keeper(run->notebook)->part != QD_MERGING;
}

/* What is refuted so far; valid until the next is added. The notebook may be NULL. */
const qd_refutation *qd_notebook_refuted(const qd_notebook *notebook, int32_t *count);
/* A question is described as its refutation would be. */
bool qd_notebook_refutes(const qd_notebook *notebook, qd_refutation question);
void qd_notebook_add(qd_notebook *notebook, qd_refutation refutation);
/* Adds to a list unless it is implied there, and drops what it implies. Returns the new count. */
int32_t qd_add_refutation(qd_refutation *list, int32_t count, qd_refutation added);

/* The questions that are open. One that is closed after the run has stopped is still saved. */
void qd_notebook_open(qd_notebook *notebook, qd_fit *fit);
void qd_notebook_close(qd_notebook *notebook, qd_fit *fit);
/* What qd_fit_write wrote for the question, or for it with a lower value; without words if nothing.
 * Once it is `taken`, it is the caller's to save again. */
qd_word_cursor qd_notebook_find(qd_notebook *notebook, qd_refutation question, bool taken);
/* The label of the next question that was open, from `*index` on. Returns false past the last. */
bool qd_notebook_next_label(const qd_notebook *notebook, int32_t *index, int64_t *label);

/* Has `write` add the driver's own words to each state, until the diary is closed. Returns those of
 * the resumed state, if a driver of that name wrote any. Both do nothing without a checkpoint. */
qd_word_cursor qd_open_diary(qd_run *run, const char *name,
                             void (*write)(const void *driver, qd_word_list *record),
                             const void *driver);
void qd_close_diary(qd_run *run);

/* Saves the state if that is due, and with `exchanging` hears of other parts' packings. Only
 * between turns. The notebook may be NULL. */
void qd_notebook_tend(qd_notebook *notebook, bool exchanging);
/* The save after the driver has returned. */
void qd_notebook_finish(qd_notebook *notebook, bool finished);

/* A finished state may have a *sequel*: the words of the work that follows the answer, which is its
 * certificate. This is that of the resumed state, until the next is saved. */
qd_word_cursor qd_notebook_sequel(const qd_notebook *notebook);
/* Whether a save is due, at these seconds of the run. */
bool qd_notebook_is_due(const qd_notebook *notebook, double seconds);
/* Returns false if the keeper refuses it. */
bool qd_notebook_save_sequel(qd_notebook *notebook, qd_word_cursor sequel);

#endif
