// lik_init=2 with a unit root, a measurement error and missing values.
@#include "parts/economy.inc"
rho_a = 1;
shocks; var c; stderr 0.002; end;
estimated_params; rho_g, 0.7; end;
estimation(datafile = 'gaps.mat', lik_init = 2, mode_compute = 0, nograph);
