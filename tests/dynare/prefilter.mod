// Demeaned data with missing values, from a .mat file.
@#define centred = 0
@#include "parts/economy.inc"
estimated_params; rho_a, 0.85; end;
estimation(datafile = 'gaps.mat', prefilter = 1, first_obs = 3, presample = 2, mode_compute = 0, nograph);
