// EXPECTATION, STEADY_STATE, diff, long leads and lags, and the built-in functions.
var p y m drift gap news f;
varexo e u;
parameters lambda rho;
lambda = 0.25; rho = 0.6;

model;
  # target = p + 0.1*log(y);
  p = lambda*(target
@#for j in 1:3
    + (1 - lambda)^@{j}*EXPECTATION(-@{j})(p + 0.1*log(y))
@#endfor
  );
  log(y) = m - p + 0.2*expectation(-1)(log(y(+1))) + 0.3;
  m = rho*m(-1) + 0.1*m(-3) + e + 0.5*u(-2);
  drift = diff(log(y)) + diff(m(-1));
  gap = y/STEADY_STATE(y) - 1 + steady_state(y^2 + p);
  news = 0.5*news(+2) + m(+3) + u(+1);
  f = abs(p - 3) + sqrt(y) + cbrt(y) + log10(y) + max(y, 0.1) + min(p, 9) + sign(y)*sin(m) + cos(y) + tan(m) + asin(m) + acos(m/2) + atan(y)
    + normcdf(y) + normcdf(y, 1, 2) + normpdf(y) + normpdf(y, 0.5, 3) + erf(y) + (y > 0.5)*y + (y <= 0.5) + (y != 7) - y^-2 + -y^2;
end;

initval; y = 1.3; end;
shocks; var e; stderr 0.01; var u; stderr 0.02; end;
steady(tolf = 1e-13);
stoch_simul(order = 1, irf = 6, nograph);
