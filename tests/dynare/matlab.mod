// MATLAB statements among Dynare's, and values that depend on the steady state.
close all; clc
var c k y z;
varexo e u;
parameters alpha beta delta rho scale ky extra loaded scripted;

annual = 4;  share = 1 - 0.64, label = 'it''s 100% // text; alpha = 9';
rate = ...  the rest of this line is a comment
   0.04/annual;
alpha = share;
beta = 1/(1 + rate);
delta = 0.1;
set_param_value('delta', delta/annual)
ky = 10*delta;         % the parameter, now 0.025
extra = 0;
rho = 0.5;

variant = 2;
if variant == 1
  rho = 0.1;
elseif variant >= 2 && ~(annual ~= 4)
  rho = 2^-1 + normcdf(0)*0.8;
  if rho > 1, disp('explosive'); else set_param_value('extra', get_param_by_name('ky')/pi); end
else
  rho = 0.3;
end
ignored = 1; rho = 0.2;
M_.params(strmatch('ky', M_.param_names, 'exact')) = M_.params(1)*delta.^2;

grid = [1 2 3
        4 5 6]';
for i = 1:3
  fprintf('%d\n', grid(i));
end
verbatim;
  volatility = 0.007;
end;
weights = [0.5 -0.25, annual - 3];
load parts/table.txt
extra = extra + weights(2) + table(2, 1) + table(3);
middle = mean([share, rate]) + sum(weights) + grid(2, 1);
ky = ky + middle;
calibrate_more
load_params_and_steady_state('parts/values.txt');

model;
  1/c = beta/c(+1)*(alpha*y(+1)/k + 1 - delta);
  c + k = y + (1 - delta)*k(-1);
  y = scale*exp(z)*k(-1)^alpha;
  z = rho*z(-1) + e + (extra + ky + loaded + scripted)*u;
end;

steady_state_model;
  ratio = alpha/(1/beta - 1 + delta);
  y = 2;
  k = ratio*y;
  scale = y/k^alpha;
  c = y - delta*k;
end;
steady;

shocks; var e; stderr volatility*scale*c; end;
set_shock_stderr_value('u', 0.01);
stoch_simul(order = 1, irf = 6, nograph);
