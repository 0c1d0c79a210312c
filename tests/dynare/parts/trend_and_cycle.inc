// A trend whose slope wanders, a cycle, and a price level that no series reveals. The steady state is not unique.
var y c k slope cycle p;
varexo e_k e_slope e_cycle e_c;
parameters rho share;
rho = 0.6; share = 0.67;
model(linear);
  k = k(-1) + 0.5*slope(-1) + e_k;
  slope = slope(-1) + e_slope;
  cycle = rho*cycle(-1) + 0.2*cycle(+1) + e_cycle;
  y = k + cycle;
  c = share*k + 0.3*cycle(-1) + e_c;
  p = p(-1) + 0.1*cycle;
end;
shocks; var e_k; stderr 0.01; var e_slope; stderr 0.002; var e_cycle; stderr 0.02; var e_c; stderr 0.03; end;
varobs y c;
estimated_params; rho, 0.6; end;
options_.riccati_tol = 0;
