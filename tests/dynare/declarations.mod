// Every way to declare a name, and every kind of comment, with keywords in any case.
VAR c $C$ (long_name='Consommation; privée (réelle)', sector='households'),
    k ${K_{t}}$ (long_name='Capital, 100% of it')   % a comment; with 'quotes
    /* a block
       comment */ y;
Var z;
var hours;
VAREXO e $\varepsilon$ (long_name='Technology // shock');
varexo_det tax;
Parameters beta $\beta$, delta, rho unused;
parameters spare;
model_local_variable mpk $MPK$;
change_type(parameters) hours;
change_type(var) spare;

beta = .99; delta = 2.5d-2;
rho = 9E-1;
hours = 1/3;

MODEL(balanced_growth_test_tol = 1e-6);
  # mpk = alpha|p*y(+1)/k;
  [name = 'Euler; it', source = 'page 3 [sic]']
  1/c = beta(+1)/c(1)*((1 - tax)*mpk + 1 - delta);
  [name = 'Resources']
  c + invest|e - y;   // no right side
  [endogenous = 'share', name = 'Capital']
  k = (1 - delta)*k(-1) + invest;
  y = EXP(z)*k( - 1 )^alpha*hours^(1 - alpha);
End;

model;
  z = rho*z(-1) + e + 0.5*u|x;
  spare = LN(y) + share;
  share = c/y;
end;

alpha = 0.33;

InitVal;
  tax = 0.2;
  k = 8; y = k^alpha*hours^(1 - alpha); invest = delta*k; c = y - invest;
  share = 0.8;
end;

SHOCKS; VAR e; STDERR 0.01; var u = 0.02^2; END;

STEADY(tolf = 1e-13);
Stoch_Simul(ORDER = 1, irf = 6, nograph);
