// A growing economy with a price level, in start-of-period timing.
parameters alpha beta delta g pibar rho;
var gz infl;
trend_var(growth_factor = gz) Z;
trend_var(growth_factor = infl) P;
var(deflator = Z) c k y;
var(deflator = Z*P(-1)) money;
var(deflator = Z*gz) debt;
var r;
varexo e u;
predetermined_variables k;

alpha = 0.3; beta = 0.99; delta = 0.03; g = 1.005; pibar = 1.01; rho = 0.5;

model;
  log(gz) = (1 - rho)*log(g) + rho*log(gz(-1)) + e;
  infl = pibar*exp(u);
  y = k^alpha*Z^(1 - alpha);
  k(+1) = (1 - delta)*k + y - c;
  1/c = beta/c(+1)*(1 + r(+1));
  r = alpha*y/k - delta;
  money = 0.5*P*c(+2) + 0.2*money(-2);
  debt = 0.5*debt(-1) + 0.1*y;
end;

initval; gz = g; infl = pibar; k = 16; y = 2.3; c = 1.7; r = 0.015; money = 1; debt = 0.2; end;
shocks; var e; stderr 0.01; var u; stderr 0.005; end;
steady(tolf = 1e-13);
stoch_simul(order = 1, irf = 6, nograph);
