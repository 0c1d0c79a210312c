// Repeated blocks, overwrite, every stochastic form, and shocks that do not rest at zero.
@#include "parts/four_shocks.inc"
initval; a = 1; b = 2*a; x = 4; y = 30; end;

shocks; var d; stderr 5; corr a, d = 0.9; var a = 1; end;
shocks(overwrite);
  corr b, a = 0.3;
  var a; stderr s;
  var b = (2*s)^2;
  var c; stderr -0.01;
end;
shocks;
  var c, a = 0.2*s*0.01;
  var b; stderr 0.05;   // its covariance with a stays, and the correlation falls
end;

steady(tolf = 1e-13);
stoch_simul(order = 1, irf = 6, nograph);
