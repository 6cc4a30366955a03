// STEM.xdmf, which presents a run's snapshots to ParaView as one time series.
#pragma once

#include "output/destination.h"

// Lists the frames before time t that are on disk, then the snapshot with this tag at t.
bool xdmf_write(Destination *destination, const Case *c, const char *tag, double t, Error *error);

// For a run that resumes at time t: its series starts with the earlier run's up to then.
void xdmf_inherit(Destination *destination, const Destination *earlier, const Case *c, double t);
