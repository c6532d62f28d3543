/* Keeps two processes from using one file. That file is replaced at each save, so the lock is on
 * another beside it. The system lifts the lock when its holder dies. */
#ifndef QD_TOOLS_STATE_LOCK_H
#define QD_TOOLS_STATE_LOCK_H

#include "tools/base/scope.h"

typedef struct {
    const char *path;
    int file;
} qd_lock;

/* Refuses a path that another process holds. A file system without locks lets everybody pass. */
qd_lock qd_lock_take(qd_scope *scope, const char *path);
void qd_lock_release(const qd_lock *lock);

#endif
