// The commands of a calibrated model, with their options.
@#include "parts/economy.inc"
shocks; corr e_a, e_g = 0.2; end;
resid;
steady;
check;
stoch_simul(order = 1, irf = 6, hp_filter = 1600, filtered_theoretical_moments_grid = 8192, ar = 2, nograph) y c k;
calib_smoother(datafile = observations, first_obs = 11, filtered_vars) y c k;
shock_groups(name = sides); supply = e_a; 'public demand' = e_g; end;
shock_decomposition(parameter_set = calibration, use_shock_groups = sides, nograph) y c k;
histval; k(0) = 15; a(0) = 1.02; g(0) = 0.9; g(-1) = 1.1; end;
forecast(periods = 4, conf_sig = 0.8, nograph) y c k;
