// Responses of 100 units to chosen shocks, in logarithms. An option stays in force for later commands.
@#include "parts/economy.inc"
stoch_simul(order = 1, loglinear, irf = 3, nograph);
set_param_value('rho_a', 0.5);
stoch_simul(order = 1, irf = 6, relative_irf, irf_shocks = (e_a)) y c k;
