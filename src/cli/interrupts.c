#include "cli/interrupts.h"

#include "base/common.h"

#include <signal.h>
#include <stddef.h>

// The program's only mutable globals: a signal handler has no other way to speak.
static volatile sig_atomic_t received, interrupts;

void die_if_interrupted(int status) {
    if (status == 128 + SIGINT) {
        signal(SIGINT, SIG_DFL);
        raise(SIGINT);
    }
}

// The third Ctrl-C does not wait. Two are allowed, since wrappers often pass one signal on twice.
static void on_signal(int number) {
    if (number == SIGINT && ++interrupts == 3) {
        die_if_interrupted(128 + SIGINT);
    }
    received = number;
}

void catch_stop_signals(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGUSR1, SIGHUP, SIGXCPU};
    struct sigaction action = {.sa_flags = SA_RESTART};
    action.sa_handler = on_signal;
    sigemptyset(&action.sa_mask);
    for (int i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction inherited;
        if (sigaction(numbers[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN) {
            sigaction(numbers[i], &action, NULL);
        }
    }
}

int stop_signal(void) {
    return received;
}
