/* A search under way, as the words of a checkpoint: its branches, and its standing in a race. */
#ifndef QD_SEARCH_BRANCH_WORDS_H
#define QD_SEARCH_BRANCH_WORDS_H

#include "search/branch.h"
#include "search/turns.h"
#include "search/words.h"

void qd_write_branch(qd_word_list *record, const qd_branch *branch);
/* Belongs to no heap, like any branch. */
qd_branch *qd_read_branch(qd_heap *heap, qd_word_cursor *record);
/* Writes what qd_branch_left gives, if that is anything. */
void qd_write_what_is_left(qd_word_list *record, const qd_search *search);

/* Its work and its progress. */
void qd_write_runner(qd_word_list *record, const qd_runner *runner);
void qd_read_runner(qd_word_cursor *record, qd_runner *runner);

#endif
