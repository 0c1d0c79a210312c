// Data that are logarithms already, demeaned.
@#define centred = 1
@#include "parts/economy.inc"
estimated_params; rho_a, 0.85; end;
estimation(datafile = logs, loglinear, logdata, prefilter = 1, mode_compute = 0, nograph);
