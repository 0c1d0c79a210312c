// Trends in demeaned logarithms with missing values.
@#define centred = 1
@#include "parts/economy.inc"
observation_trends; y_obs (drift); c_obs (drift/2 + alpha/1000); end;
estimated_params; rho_a, 0.85; end;
estimation(datafile = 'gaps.mat', first_obs = 7, prefilter = 1, loglinear, mode_compute = 0, nograph);
