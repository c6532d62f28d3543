#include "tools/base/interrupts.h"

#include <signal.h>
#include <stddef.h>

static atomic_bool interrupted;
static quadrille_solver *_Atomic running;

static void note_interrupt(int signal_number) {
    (void)signal_number;
    interrupted = 1;
    quadrille_solver *solver = running;
    if (solver)
        quadrille_solver_stop(solver);
}

const atomic_bool *qd_catch_interrupts(void) {
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    return &interrupted;
}

void qd_stop_on_interrupt(quadrille_solver *solver) {
    running = solver;
    if (*qd_catch_interrupts() && solver)
        quadrille_solver_stop(solver);
}
