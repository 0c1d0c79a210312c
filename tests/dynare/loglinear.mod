// Logarithms, with correlated measurement errors.
@#include "parts/economy.inc"
shocks; var y; stderr 0.003; var c = 0.002^2; corr y, c = 0.4; end;
estimated_params; rho_a, 0.85; end;
estimation(datafile = observations, loglinear, smoother, forecast = 4, mode_compute = 0, nograph) y c k;
