/* Searches under way, as a flat list of numbers (qd_state's `searches`). */
#ifndef QD_SEARCH_WORDS_H
#define QD_SEARCH_WORDS_H

#include <stdbool.h>

#include "engine/heap.h"

typedef struct {
    qd_heap *heap;
    QD_VECTOR(int64_t) words;
} qd_word_list;

typedef struct {
    const int64_t *at, *end;
} qd_word_cursor;

static inline void qd_add_word(qd_word_list *list, int64_t word) {
    QD_PUSH(list->heap, list->words, word);
}

/* A section starts with its length. Returns what qd_end_section needs. */
static inline int32_t qd_begin_section(qd_word_list *list) {
    qd_add_word(list, 0);
    return list->words.count;
}

static inline void qd_end_section(qd_word_list *list, int32_t begun) {
    list->words.at[begun - 1] = list->words.count - begun;
}

/* Valid until the list grows. */
static inline qd_word_cursor qd_words_of(const qd_word_list *list) {
    return (qd_word_cursor){list->words.at, list->words.at + list->words.count};
}

static inline bool qd_has_words(const qd_word_cursor *cursor) {
    return cursor->at < cursor->end;
}

/* 0 past the end. */
static inline int64_t qd_next_word(qd_word_cursor *cursor) {
    return qd_has_words(cursor) ? *cursor->at++ : 0;
}

/* The next word, forced into a range, since it may come from any file. */
static inline int64_t qd_next_within(qd_word_cursor *cursor, int64_t least, int64_t most) {
    int64_t word = qd_next_word(cursor);
    return word < least ? least : word > most ? most : word;
}

/* An amount of work, small enough to add and multiply. */
static inline int64_t qd_next_work(qd_word_cursor *cursor) {
    return qd_next_within(cursor, 0, INT64_MAX >> 8);
}

/* A count of things that follow, cut down to the words that are left. */
static inline int32_t qd_next_count(qd_word_cursor *cursor) {
    int64_t count = qd_next_word(cursor), most = cursor->end - cursor->at;
    return (int32_t)(count < 0 ? 0 : count < most ? count : most);
}

static inline qd_word_cursor qd_next_section(qd_word_cursor *cursor) {
    int32_t length = qd_next_count(cursor);
    cursor->at += length;
    return (qd_word_cursor){cursor->at - length, cursor->at};
}

static inline void qd_add_words(qd_word_list *list, qd_word_cursor words) {
    while (qd_has_words(&words))
        qd_add_word(list, qd_next_word(&words));
}

#endif
