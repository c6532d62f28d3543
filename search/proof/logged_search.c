#include "search/proof/logged_search.h"

#include "learning/nogoods.h"
#include "search/branch_words.h"
#include "search/proof/log.h"

enum { TURN = 5000000, HIGHEST_LABEL = (1 << 24) - 1 };

struct qd_logged_search {
    qd_proof_question *question;
    const qd_plan *plan;
    qd_proof_log log;
    qd_listener listener;
    qd_search *search;
    qd_heap *search_heap;
};

/* A search for what is left of the innermost assumption. */
static void start(qd_logged_search *logged, const qd_branch *nogoods, const int32_t *labels) {
    const qd_proof_question *q = logged->question;
    logged->search_heap = qd_heap_new(logged->log.heap);
    q->run->listener = &logged->listener;
    logged->search = qd_search_new(q->run, logged->search_heap, q->problem, q->box, logged->plan);
    q->run->listener = NULL;
    qd_proof_log_grant(&logged->log, logged->search, nogoods, labels);
}

qd_logged_search *qd_logged_search_new(qd_proof_question *question, qd_heap *heap,
                                       const qd_plan *plan, qd_proof_text *text,
                                       qd_word_cursor saved) {
    qd_logged_search *logged = QD_NEW(heap, qd_logged_search, 1);
    *logged = (qd_logged_search){.question = question,
                                 .plan = plan,
                                 .log = {.text = text, .heap = heap},
                                 .listener = {.hear = qd_proof_log_hear, .context = &logged->log}};
    qd_branch *branch = qd_read_branch(heap, &saved);
    qd_heap_adopt(heap, branch);
    for (int32_t i = 0; i < branch->move_count; i++)
        QD_PUSH(heap, logged->log.way, (qd_logged_move){.move = branch->moves[i]});
    /* There are fewer nogoods than literals. */
    int32_t *labels = QD_NEW(heap, int32_t, branch->literal_count);
    for (int32_t i = 0; i < branch->literal_count && qd_has_words(&saved); i++)
        labels[i] = (int32_t)qd_next_within(&saved, 0, HIGHEST_LABEL);
    start(logged, branch, labels);
    qd_heap_release(labels);
    qd_heap_release(branch);
    return logged;
}

qd_outcome qd_logged_search_turn(qd_logged_search *logged) {
    qd_proof_question *q = logged->question;
    q->run->listener = &logged->listener;
    qd_outcome outcome = qd_search_resume(logged->search, TURN, q->least_value, &q->packing);
    q->run->listener = NULL;
    if (outcome != QD_EXHAUSTED || logged->log.closed)
        return outcome;
    qd_heap_free(logged->search_heap);
    start(logged, &(qd_branch){0}, NULL);
    return QD_PAUSED;
}

void qd_logged_search_write(const qd_logged_search *logged, qd_word_list *record) {
    const qd_nogoods *nogoods = qd_search_nogoods(logged->search);
    qd_branch *branch = qd_branch_new(record->heap, logged->log.way.count,
                                      nogoods ? qd_nogoods_list(nogoods, NULL) : 0);
    qd_heap_adopt(record->heap, branch);
    for (int32_t i = 0; i < branch->move_count; i++)
        branch->moves[i] = logged->log.way.at[i].move;
    if (nogoods)
        qd_nogoods_list(nogoods, branch->literals);
    qd_write_branch(record, branch);

    int32_t *labels = QD_NEW(record->heap, int32_t, branch->literal_count);
    for (int32_t i = 0, count = nogoods ? qd_nogoods_labels(nogoods, labels) : 0; i < count; i++)
        qd_add_word(record, labels[i]);
    qd_heap_release(labels);
    qd_heap_release(branch);
}
