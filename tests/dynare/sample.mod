// A part of the data, and a presample.
@#include "parts/economy.inc"
estimated_params; rho_a, 0.85; end;
estimation(datafile = observations, first_obs = 5, nobs = 50, presample = 3, mode_compute = 0, nograph);
