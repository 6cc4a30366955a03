// STEM.xdmf, which presents a run's snapshots to ParaView as one time series.
#pragma once

#include "output/destination.h"

// Lists the frames before time t that are on disk, then the snapshot with this tag at t.
bool xdmf_write(Destination *destination, const Case *c, const char *tag, double t, Error *error);
