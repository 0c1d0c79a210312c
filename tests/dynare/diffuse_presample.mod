// A presample that ends before the data have revealed the slope.
@#include "parts/trend_and_cycle.inc"
estimation(datafile = observations, lik_init = 3, presample = 1, mode_compute = 0, nograph) y c k;
