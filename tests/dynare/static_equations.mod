// Static equations, a random walk, and a homotopy.
var c b y p infl;
varexo e;
parameters r b0 rho ybar;
r = 0.02; b0 = 0.7; rho = 0.8; ybar = 1;

model;
  [dynamic] 1/c = 1/c(+1);
  c + b = (1 + r)*b(-1) + y;
  log(y) = (1 - rho)*log(ybar) + rho*log(y(-1)) + e;
  [static] b = b0;
  [dynamic, name = 'Prices']
  p = p(-1)*infl;
  [static]
  p = 2;
  infl = (y/ybar)^0.1;
end;

initval(all_values_required); c = 1; b = 0; y = 1; p = 1; infl = 1; e = 0; end;
homotopy_setup; ybar, 1, 1.5; b0, 0.9; end;
steady(homotopy_mode = 1, homotopy_steps = 5, tolf = 1e-13);
shocks; var e; stderr 0.01; end;
stoch_simul(order = 1, irf = 6, nograph);
