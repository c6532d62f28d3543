/* Keeps two processes from using one file. The system lifts a lock when its holder dies. A file
 * system without locks lets everybody pass. */
#ifndef QD_TOOLS_BASE_LOCK_H
#define QD_TOOLS_BASE_LOCK_H

#include <stdbool.h>

#include "tools/base/scope.h"

typedef struct {
    const char *path;
    int file;
} qd_lock;

/* Locks an open file until it is closed. Returns false if another process holds it. */
bool qd_try_lock(int file);
_Noreturn void qd_refuse_as_in_use(qd_scope *scope, const char *path);

/* For a file that is replaced at each save, so that the lock is on another beside it. Refuses a
 * path that another process holds. */
qd_lock qd_lock_take(qd_scope *scope, const char *path);
void qd_lock_release(const qd_lock *lock);

#endif
