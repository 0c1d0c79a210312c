// Maximum likelihood, whose estimates stay in force for what follows.
@#include "parts/economy.inc"
estimated_params;
  rho_a;
  rho_g, , 0, 0.99;
  stderr e_a, 0.02, 0, 1;
  stderr e_g, 0.03;
end;
estimated_params_init(use_calibration); end;
estimation(datafile = observations, mode_compute = 4, optim = ('TolFun', 1e-12), nograph);
stoch_simul(order = 1, irf = 6, nograph);
