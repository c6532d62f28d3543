/* A team as words: for each tree, its standing in the race and the branches that are left. */
#include "search/branch_words.h"
#include "search/team/members.h"

static void write_seat(qd_word_list *record, const qd_seat *seat) {
    if (seat->search)
        qd_write_what_is_left(record, seat->search);
    else
        qd_write_branch(record, seat->branch ? seat->branch : &(qd_branch){0});
}

static void write_tree(const qd_team *team, int index, qd_word_list *record) {
    const qd_team_tree *tree = &team->trees[index];
    const qd_runner *runner = &team->runners[qd_runner_of(team, index)];
    int32_t section = qd_begin_section(record);
    qd_add_word(record, (int64_t)qd_plan_digest(&tree->plan));
    qd_write_runner(record, runner);
    qd_add_word(record, team->solutions);
    for (const qd_branch *branch = tree->waiting; branch; branch = branch->next)
        qd_write_branch(record, branch);
    for (int i = qd_crew_size(team->crew); i-- > 0;)
        if (team->desks[i].seats[index].taken)
            write_seat(record, &team->desks[i].seats[index]);
    qd_end_section(record, section);
}

/* A tree that might have to start over would count its packings twice. */
void qd_team_write(const qd_team *team, qd_word_list *record) {
    qd_add_word(record, (int64_t)qd_team_digest(team));
    qd_add_word(record, team->heuristics ? team->runners[0].spent : 0);
    for (int i = 0; i < team->tree_count; i++) {
        const qd_plan *plan = &team->trees[i].plan;
        if (team->trees[i].begun &&
            (!team->problem->enumerate || qd_plan_is_divisible(plan, team->problem)))
            write_tree(team, i, record);
    }
}

static void read_tree(qd_team *team, int index, qd_word_cursor *record) {
    qd_team_tree *tree = &team->trees[index];
    qd_runner *runner = &team->runners[qd_runner_of(team, index)];
    qd_read_runner(record, runner);
    team->spent += runner->spent;
    team->solutions = qd_next_word(record);
    if (tree->plan.reshuffles)
        return;
    while (qd_has_words(record))
        qd_team_add_branch(tree, qd_read_branch(team->heap, record));
    tree->begun = true;
    if (!tree->waiting)
        team->refuted = tree;
}

void qd_team_read(qd_team *team, qd_word_cursor *record) {
    if ((uint64_t)qd_next_word(record) != qd_team_digest(team))
        return;
    int64_t heuristics = qd_next_work(record);
    if (team->heuristics) {
        team->runners[0].spent = heuristics;
        team->spent += heuristics;
    }
    while (qd_has_words(record)) {
        qd_word_cursor section = qd_next_section(record);
        uint64_t plan = (uint64_t)qd_next_word(&section);
        for (int i = 0; i < team->tree_count; i++)
            if (qd_plan_digest(&team->trees[i].plan) == plan && !team->trees[i].begun)
                read_tree(team, i, &section);
    }
}
