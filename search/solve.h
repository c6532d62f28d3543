/* The solver's front door: answer one instance. */
#ifndef QD_SEARCH_SOLVE_H
#define QD_SEARCH_SOLVE_H

#include <stdatomic.h>
#include <stddef.h>

#include "engine/instance.h"
#include "engine/options.h"
#include "engine/statistics.h"

typedef enum { QD_UNKNOWN, QD_FEASIBLE, QD_OPTIMAL, QD_INFEASIBLE } qd_status;

typedef enum {
    QD_ANSWERED,
    QD_STOPPED,      /* by a limit or an interrupt; the result holds the best so far */
    QD_TOO_LARGE,    /* a box or a sum that the question needs is past the solver's limits */
    QD_NO_MEMORY,    /* the system refused; the result holds the best so far */
    QD_BAD_PACKING,  /* a packing failed its check, which is a fault of the solver */
    QD_CONTRADICTED, /* so is this: the search for a certificate found a better packing */
} qd_ending;

typedef struct {
    int32_t item;
    qd_coord at[2], size[2]; /* the size as placed */
    bool rotated;
} qd_placement;

typedef struct {
    bool complete;
    int64_t bytes, nodes;
    double seconds;
} qd_certificate;

/* In the instance's units. */
typedef struct {
    qd_status status;
    bool has_packing; /* then `box`, `placements` and, where there is one, `objective` are set */
    bool has_bound;
    qd_area objective, bound;
    qd_coord box[2];
    qd_placement *placements; /* by item */
    int32_t placement_count;
    qd_coord (*boxes)[2]; /* with all_boxes: those of area `objective` found so far */
    int32_t box_count;
    int64_t solutions; /* with QD_GOAL_ALL: the packings counted so far */
    qd_statistics statistics;
    qd_certificate certificate; /* what writing it took, which the statistics leave out */
} qd_result;

/* How much of a certificate's text there is. */
typedef struct {
    int64_t bytes;
    uint32_t checksum; /* of those, by qd_mark_pass */
    bool whole;
} qd_proof_mark;

/* Takes the text of a certificate piece by piece. If `write` or `keep` returns false, the run
 * stops. */
typedef struct {
    bool (*write)(void *context, const char *bytes, size_t size);
    void *context;
    /* With these two and a keeper, a later run goes on with the text. `keep` makes it outlast a
     * crash. `rewind` comes before any write, and drops all that an earlier run wrote past the
     * mark. If the text up to there is lost or changed, it drops everything and returns false. */
    bool (*keep)(void *context);
    bool (*rewind)(void *context, qd_proof_mark mark);
} qd_proof_sink;

struct qd_event;
struct qd_extension;
struct qd_keeper;
struct qd_search_record;

typedef struct {
    const atomic_bool *interrupt; /* stops the run once set, from anywhere; may be NULL */
    /* Called about ten times a second with the result so far and the box being tried, whose sides
     * are 0 when there is none. May be NULL. */
    void (*progress)(void *context, const qd_result *so_far, const qd_coord trying[2]);
    /* Called with each packing that is better than the last. May be NULL. */
    void (*improved)(void *context, const qd_result *so_far);
    void *context; /* for those two */
    /* Called with each event of search/events.h. May be NULL. */
    void (*hear)(void *listener, const struct qd_event *event);
    void *listener;
    /* Decisions to make again, under the conditions of search/recording.h. May be NULL. */
    const struct qd_search_record *replay;
    /* For a certificate, under the conditions of search/proof/certify.h. May be NULL. */
    const qd_proof_sink *proof;
    const struct qd_extension *extension; /* see search/extension.h; may be NULL */
    const struct qd_keeper *keeper;       /* see search/state.h; may be NULL */
    double seconds_gone;                  /* what the caller has already used of the time limit */
} qd_hooks;

/* `hooks` may be NULL. They are called on the caller's thread, and with `hear`, `replay` or
 * `extension` that is the only one. Whatever the ending, the result must be freed. */
qd_ending qd_solve(const qd_instance *instance, const qd_options *options, const qd_hooks *hooks,
                   qd_result *result);
void qd_result_free(qd_result *result);

#endif
