// Unit roots at 1, -1 and ±i, which the data take several periods to reveal.
var y c k season;
varexo e_k e_season e_y e_c;
parameters rho;
rho = 0.4;
model(linear);
  k = (1 + rho)*k(-1) - rho*k(-2) + e_k;
  season = -season(-1) - season(-2) - season(-3) + e_season;
  y = k + season + e_y;
  c = 0.67*k(+1) + 0.5*season(-1) + e_c;
end;
shocks; var e_k; stderr 0.01; var e_season; stderr 0.005; var e_y; stderr 0.02; var e_c; stderr 0.03; end;
varobs y c;
estimated_params; rho, 0.4; end;
options_.riccati_tol = 0;
estimation(datafile = gaps, diffuse_filter, smoother, forecast = 4, mode_compute = 0, nograph) y c k;
