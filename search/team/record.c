/* A team as words: for each tree, its standing in the race and the branches that are left. */
#include <math.h>

#include "search/team/members.h"

enum { WEIGHT_BITS = 30, PROGRESS_BITS = 62 };

static void write_move(qd_word_list *record, const qd_move *move) {
    const qd_choice *choice = &move->choice;
    qd_add_word(record, 2 * (int64_t)choice->type + move->refuted);
    qd_add_word(record, (int64_t)ldexpf(choice->weight, WEIGHT_BITS));
    if (choice->type != QD_CHOICE_PLACE) {
        qd_add_word(record, choice->literal.view);
        qd_add_word(record, choice->literal.value);
        return;
    }
    qd_add_word(record, choice->pose);
    for (int axis = 0; axis < 2; axis++) {
        qd_add_word(record, choice->box.on[axis].lo);
        qd_add_word(record, choice->box.on[axis].hi);
    }
}

static qd_coord read_coord(qd_word_cursor *record) {
    int64_t word = qd_next_word(record);
    return word < -2 * (int64_t)QD_MAX_SIDE || word > 2 * (int64_t)QD_MAX_SIDE ? 0 : (qd_coord)word;
}

static qd_literal read_literal(qd_word_cursor *record) {
    qd_view view = read_coord(record);
    return (qd_literal){view, read_coord(record)};
}

static qd_move read_move(qd_word_cursor *record) {
    int64_t head = qd_next_word(record) & 7;
    qd_move move = {.choice.type = (int)(head / 2), .refuted = head % 2};
    qd_choice *choice = &move.choice;
    choice->weight = ldexpf((float)qd_next_word(record), -WEIGHT_BITS);
    if (choice->type != QD_CHOICE_PLACE) {
        choice->literal = read_literal(record);
        return move;
    }
    choice->pose = read_coord(record);
    for (int axis = 0; axis < 2; axis++) {
        choice->box.on[axis].lo = read_coord(record);
        choice->box.on[axis].hi = read_coord(record);
    }
    return move;
}

static void write_branch(qd_word_list *record, const qd_branch *branch) {
    qd_add_word(record, branch->move_count);
    qd_add_word(record, branch->literal_count);
    qd_add_word(record, branch->base);
    for (int32_t i = 0; i < branch->move_count; i++)
        write_move(record, &branch->moves[i]);
    for (int32_t i = 0; i < branch->literal_count; i++) {
        qd_add_word(record, branch->literals[i].view);
        qd_add_word(record, branch->literals[i].value);
    }
}

static qd_branch *read_branch(qd_heap *heap, qd_word_cursor *record) {
    int32_t moves = qd_next_count(record);
    qd_branch *branch = qd_branch_new(heap, moves, qd_next_count(record));
    branch->base = qd_next_count(record);
    for (int32_t i = 0; i < branch->move_count; i++)
        branch->moves[i] = read_move(record);
    for (int32_t i = 0; i < branch->literal_count; i++)
        branch->literals[i] = read_literal(record);
    return branch;
}

static void write_seat(qd_word_list *record, const qd_seat *seat) {
    if (!seat->search) {
        write_branch(record, seat->branch ? seat->branch : &(qd_branch){0});
        return;
    }
    qd_branch *left = qd_branch_left(seat->search, record->heap);
    if (!left)
        return;
    qd_heap_adopt(record->heap, left);
    write_branch(record, left);
    qd_heap_release(left);
}

static void write_tree(const qd_team *team, int index, qd_word_list *record) {
    const qd_team_tree *tree = &team->trees[index];
    const qd_runner *runner = &team->runners[qd_runner_of(team, index)];
    int32_t section = qd_begin_section(record);
    qd_add_word(record, (int64_t)qd_plan_digest(&tree->plan));
    qd_add_word(record, runner->spent);
    qd_add_word(record, (int64_t)ldexp(fmax(0, fmin(1, runner->progress)), PROGRESS_BITS));
    qd_add_word(record, team->solutions);
    for (const qd_branch *branch = tree->waiting; branch; branch = branch->next)
        write_branch(record, branch);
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

static void credit(qd_team *team, int runner, int64_t spent) {
    team->runners[runner].spent = spent;
    team->spent += spent;
}

static void read_tree(qd_team *team, int index, qd_word_cursor *record) {
    qd_team_tree *tree = &team->trees[index];
    int runner = qd_runner_of(team, index);
    credit(team, runner, qd_next_work(record));
    team->runners[runner].progress = ldexp((double)qd_next_word(record), -PROGRESS_BITS);
    team->solutions = qd_next_word(record);
    if (tree->plan.reshuffles)
        return;
    while (qd_has_words(record))
        qd_team_add_branch(tree, read_branch(team->heap, record));
    tree->begun = true;
    if (!tree->waiting)
        team->refuted = tree;
}

void qd_team_read(qd_team *team, qd_word_cursor *record) {
    if ((uint64_t)qd_next_word(record) != qd_team_digest(team))
        return;
    int64_t heuristics = qd_next_work(record);
    if (team->heuristics)
        credit(team, 0, heuristics);
    while (qd_has_words(record)) {
        qd_word_cursor section = qd_next_section(record);
        uint64_t plan = (uint64_t)qd_next_word(&section);
        for (int i = 0; i < team->tree_count; i++)
            if (qd_plan_digest(&team->trees[i].plan) == plan && !team->trees[i].begun)
                read_tree(team, i, &section);
    }
}
