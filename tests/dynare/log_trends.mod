// Additive trends, for variables in logarithms.
parameters g rho;
var dz;
log_trend_var(log_growth_factor = dz) z;
var(log_deflator = z) y c;
var dy;
varexo e;
g = 0.004; rho = 0.4;

model;
  dz = (1 - rho)*g + rho*dz(-1) + e;
  y = 0.7*y(-1) + 0.3*z;
  c = 0.9*c(+1) + 0.1*y(-2);
  dy = y - y(-1);
end;

shocks; var e; stderr 0.01; end;
steady(tolf = 1e-13);
stoch_simul(order = 1, irf = 6, nograph);
