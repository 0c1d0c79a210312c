// The covariance as a triangle.
@#include "parts/four_shocks.inc"
initval; a = 1; end;
endval; b = 0.5; end;
Sigma_e = [ 0.04 (s*0.1) 0 0.001;
            0.09 0.01 0;
            0.16 0;
            (s^2*100) ];
steady(tolf = 1e-13);
stoch_simul(order = 1, irf = 6, nograph);
