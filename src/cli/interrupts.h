// The signals that ask a run to stop.
#pragma once

// From now on they are only noted. One that the parent has ignored, as nohup does, stays ignored.
void catch_stop_signals(void);

// The signal that has come, or 0.
int stop_signal(void);

// A shell ends a loop on Ctrl-C only if the program dies of it. Returns for any other status.
void die_if_interrupted(int status);
