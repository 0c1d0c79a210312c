// A unit root that moves capital too, with gaps in the data.
@#include "parts/economy.inc"
rho_a = 1;
estimated_params; rho_g, 0.7; end;
estimation(datafile = gaps, diffuse_filter, smoother, forecast = 4, mode_compute = 0, nograph) y c k;
