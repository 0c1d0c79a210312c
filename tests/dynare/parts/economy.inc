// A small nonlinear economy with two observed series.
var y c k a g;
@#ifdef centred
var y_obs c_obs;
@#endif
varexo e_a e_g;
parameters alpha beta delta rho_a rho_g drift;
alpha = 0.33; beta = 0.985; delta = 0.04; rho_a = 0.85; rho_g = 0.7; drift = 0.0004;
model;
  1/c = beta/c(+1)*(alpha*y(+1)/k + 1 - delta);
  c + k + 0.2*g = y + (1 - delta)*k(-1);
  y = a*k(-1)^alpha;
  log(a) = rho_a*log(a(-1)) + e_a;
  log(g) = rho_g*log(g(-2)) + e_g;
@#ifdef centred
  y_obs = y - steady_state(y) + @{centred};
  c_obs = c - steady_state(c) + @{centred};
@#endif
end;
steady_state_model;
  a = 1; g = 1;
  k = (alpha/(1/beta - 1 + delta))^(1/(1 - alpha));
  y = k^alpha;
  c = y - delta*k - 0.2;
@#ifdef centred
  y_obs = @{centred}; c_obs = @{centred};
@#endif
end;
@#ifndef centred
varobs y c;
@#else
// Dynare demeans data only if the observed variables rest at zero, or at one in logarithms.
varobs y_obs c_obs;
@#endif
shocks; var e_a; stderr 0.01; var e_g; stderr 0.05; end;
options_.riccati_tol = 0;
