#include "search/proof/race.h"

#include "search/branch_words.h"

struct qd_race {
    qd_proof_question *question;
    qd_heap *heap;
    qd_runner runners[QD_MAX_PLANS];
    qd_search *searches[QD_MAX_PLANS]; /* each is made for its first turn */
    qd_branch *branches[QD_MAX_PLANS]; /* where it will start; NULL for the root */
};

qd_race *qd_race_new(qd_proof_question *question, qd_heap *heap, qd_word_cursor saved) {
    qd_race *race = QD_NEW(heap, qd_race, 1);
    race->question = question;
    race->heap = heap;
    for (int i = 0; i < question->plan_count; i++) {
        qd_word_cursor own = qd_next_section(&saved);
        race->runners[i].share = question->plans[i].share;
        qd_read_runner(&own, &race->runners[i]);
        if (!qd_has_words(&own))
            continue;
        race->branches[i] = qd_read_branch(heap, &own);
        qd_heap_adopt(heap, race->branches[i]);
    }
    return race;
}

/* Returns false if the run stops first, or the search cannot follow its branch. */
static bool start(qd_race *race, int plan) {
    const qd_proof_question *q = race->question;
    qd_search *search = qd_search_new(q->run, race->heap, q->problem, q->box, &q->plans[plan]);
    if (!race->branches[plan] || qd_branch_enter(search, race->branches[plan], q->least_value))
        race->searches[plan] = search;
    else if (!q->run->stopped)
        race->branches[plan] = NULL;
    return race->searches[plan] != NULL;
}

qd_outcome qd_race_turn(qd_race *race, int *plan) {
    qd_proof_question *q = race->question;
    int64_t before = q->run->work, work;
    int next = *plan = qd_next_turn(race->runners, q->plan_count, &work);
    if (!race->searches[next] && !start(race, next))
        return QD_PAUSED;
    qd_outcome outcome = qd_search_resume(race->searches[next], work, q->least_value, &q->packing);
    race->runners[next].progress = qd_search_progress(race->searches[next]);
    race->runners[next].spent += q->run->work - before;
    return outcome;
}

int64_t qd_race_spent(const qd_race *race) {
    int64_t spent = 0;
    for (int i = 0; i < race->question->plan_count; i++)
        spent += race->runners[i].spent;
    return spent;
}

void qd_race_write(const qd_race *race, qd_word_list *record) {
    for (int i = 0; i < race->question->plan_count; i++) {
        int32_t section = qd_begin_section(record);
        qd_write_runner(record, &race->runners[i]);
        if (race->searches[i])
            qd_write_what_is_left(record, race->searches[i]);
        else if (race->branches[i])
            qd_write_branch(record, race->branches[i]);
        qd_end_section(record, section);
    }
}
