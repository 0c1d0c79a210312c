// Three unit roots, of which the data reveal two.
@#include "parts/trend_and_cycle.inc"
estimation(datafile = observations, diffuse_filter, smoother, forecast = 4, mode_compute = 0, nograph) y c k;
