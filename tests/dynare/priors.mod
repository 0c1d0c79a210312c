// Every form of estimated_params. Dynare's value is the log posterior at the initial values.
@#include "parts/economy.inc"
half = 0.5;
estimated_params;
  stderr e_g, inv_gamma_pdf, 0.04, inf;
  rho_a, 0.8, beta_pdf, half + 0.2, 0.1;
  rho_g, 0.6, 0.1, 0.95, BETA_PDF, 0.5, 0.2, -0.5, 1.5;
  alpha, , , , normal_pdf, 0.3, 0.05;
  delta, gamma_pdf, 0.05, 0.01, 0.01, , 0.3;
  beta, 0.98, , , uniform_pdf, , , 0.9, 0.999;
  drift, uniform_pdf, 0.001, 0.002;
  stderr e_a, 0.012, inv_gamma2_pdf, 0.01, 0.02;
  corr e_g, e_a, 0.2, , , beta_pdf, 0, 0.3, -1, 1;
  stderr y, weibull_pdf, 0.004, 0.002;
  stderr c, inv_gamma1_pdf, 0.003, 0.01;
  corr y, c, normal_pdf, 0.1, 0.2;
end;
estimated_params_init(use_calibration);
  rho_a, 0.75;
  stderr y, 0.005;
  corr c, y, -0.1;
end;
estimated_params_bounds;
  alpha, 0.2, 0.4;
end;
estimation(datafile = observations, mode_compute = 0, mh_replic = 0, plot_priors = 0, nograph);
