/* SIGINT and SIGTERM as a request to stop. */
#ifndef QD_TOOLS_BASE_INTERRUPTS_H
#define QD_TOOLS_BASE_INTERRUPTS_H

#include <stdatomic.h>

#include "quadrille.h"

/* From now on, either signal only sets the flag that this returns. That stays so for good, since
 * timeout(1) and its like send two signals, and the second must not cost the answer. */
const atomic_bool *qd_catch_interrupts(void);
/* Likewise, and they also stop this solver, as does one that has come already. NULL is none. */
void qd_stop_on_interrupt(quadrille_solver *solver);

#endif
