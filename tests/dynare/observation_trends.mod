// Trends count from the first row of the data, whatever first_obs is.
@#include "parts/economy.inc"
observation_trends; y (drift); c (drift/2 + alpha/1000); end;
estimated_params; rho_a, 0.85; end;
estimation(datafile = observations, first_obs = 7, smoother, forecast = 4, mode_compute = 0, nograph) y c k;
