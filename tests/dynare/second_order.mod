// Dynare's default order, which is the second.
@#include "parts/economy.inc"
stoch_simul(irf = 0, conditional_variance_decomposition = [1 4], nograph) y c k;
