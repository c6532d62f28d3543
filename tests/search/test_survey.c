/* Surveys against the trees that they estimate. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "propagators/filters.h"
#include "search/option_table.h"
#include "search/survey.h"

enum { SQUARES = 10, PASSES = 64, WIDTH = 16, EVERY_NODE = 1 << 30, MOST_WORK = 1 << 30 };

/* The squares do not fit the box, so a search sees all of its tree. */
typedef struct {
    jmp_buf escape;
    qd_options options;
    qd_run run;
    qd_kind kinds[SQUARES];
    qd_problem problem;
    qd_plan plan;
} tree;

static const qd_coord box[2] = {23, 17};

static void plant(tree *t, qd_plan plan) {
    *t = (tree){.options = qd_default_options(), .plan = plan};
    t->plan.learning = QD_LEARNING_OFF;
    t->options.presolve = t->options.dominance = false;
    for (int i = 0; i < SQUARES; i++)
        t->kinds[i] = (qd_kind){.size = {SQUARES - i, SQUARES - i}, .copies = 1};
    t->problem = (qd_problem){.kinds = t->kinds, .kind_count = SQUARES, .piece_count = SQUARES};
    qd_run_start(&t->run, &t->options, qd_heap_new_root(0, &t->escape));
}

static qd_search *search_of(tree *t) {
    return qd_search_new(&t->run, t->run.heap, &t->problem, box, &t->plan);
}

static double work_of_whole(tree *t) {
    qd_search *search = search_of(t);
    qd_spot spots[SQUARES];
    int64_t before = t->run.work;
    assert_int_equal(qd_search_resume(search, MOST_WORK, 0, &(qd_packing){spots, 0}), QD_EXHAUSTED);
    return (double)(t->run.work - before);
}

static void assert_near(double estimate, double truth, double factor) {
    if (estimate > truth * factor || estimate < truth / factor)
        fail_msg("%g is not within %g times of %g", estimate, factor, truth);
}

static void a_sample_tells_the_size_and_the_levels(void **state) {
    (void)state;
    const qd_plan plans[] = {
        {.strategy = &qd_largest_strategy, .filters = 1U << QD_FILTER_FIT},
        {.strategy = &qd_valley_strategy},
    };
    for (size_t i = 0; i < sizeof plans / sizeof *plans; i++) {
        tree t;
        plant(&t, plans[i]);
        double truth = work_of_whole(&t);
        qd_survey census = {.heap = t.run.heap}, sample = {.heap = t.run.heap};
        assert_true(qd_survey_pass(&census, search_of(&t), 0, EVERY_NODE, MOST_WORK));
        assert_near(census.work, truth, 1.05);
        for (int pass = 0; pass < PASSES; pass++) {
            int64_t before = t.run.work;
            assert_true(qd_survey_pass(&sample, search_of(&t), 0, WIDTH, MOST_WORK));
            assert_true(pass == 0 || (double)(t.run.work - before) < truth);
        }
        assert_near(sample.work, truth, 1.5);
        assert_near(sample.nodes, census.nodes, 1.5);
        int32_t level = qd_survey_level(&census, 100);
        assert_true(census.by_level.at[level] >= 100 && census.by_level.at[level - 1] < 100);
        assert_near(sample.by_level.at[level], census.by_level.at[level], 1.5);
        qd_heap_free(t.run.heap);
    }
}

static void the_thinnest_pass_loses_no_child_of_the_root(void **state) {
    (void)state;
    tree t;
    plant(&t, (qd_plan){.strategy = &qd_valley_strategy});
    qd_survey census = {.heap = t.run.heap}, thin = {.heap = t.run.heap};
    assert_true(qd_survey_pass(&census, search_of(&t), 0, EVERY_NODE, MOST_WORK));
    assert_true(qd_survey_pass(&thin, search_of(&t), 0, 1, MOST_WORK));
    assert_true(census.by_level.at[1] > 2 && thin.by_level.at[1] == census.by_level.at[1]);
    qd_heap_free(t.run.heap);
}

static void a_pass_that_is_cut_short_counts_for_nothing(void **state) {
    (void)state;
    tree t;
    plant(&t, (qd_plan){.strategy = &qd_corner_strategy});
    qd_survey survey = {.heap = t.run.heap};
    assert_false(qd_survey_pass(&survey, search_of(&t), 0, WIDTH, 1000));
    assert_true(survey.work == 0 && survey.width == 0);
    qd_heap_free(t.run.heap);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sample_tells_the_size_and_the_levels),
        cmocka_unit_test(the_thinnest_pass_loses_no_child_of_the_root),
        cmocka_unit_test(a_pass_that_is_cut_short_counts_for_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
