#include "search/state.h"

#include <string.h>

static void *copy_of(qd_heap *heap, const void *block, int32_t count, size_t size) {
    return count ? memcpy(qd_heap_alloc(heap, (size_t)count, size), block, (size_t)count * size)
                 : NULL;
}

qd_state qd_copy_state(qd_heap *heap, const qd_state *state) {
    qd_state copy = *state;
    qd_result *r = &copy.result;
    r->placements = copy_of(heap, r->placements, r->placement_count, sizeof *r->placements);
    r->boxes = copy_of(heap, r->boxes, r->box_count, sizeof *r->boxes);
    copy.refuted = copy_of(heap, copy.refuted, copy.refuted_count, sizeof *copy.refuted);
    copy.searches = copy_of(heap, copy.searches, copy.search_words, sizeof *copy.searches);
    return copy;
}
