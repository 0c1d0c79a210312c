// lik_init=2 in logarithms, with a presample.
@#include "parts/economy.inc"
estimated_params; rho_a, 0.85; end;
estimation(datafile = observations, lik_init = 2, loglinear, presample = 4, mode_compute = 0, nograph);
