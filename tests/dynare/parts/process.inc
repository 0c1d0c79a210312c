var w;
varexo e_w;
parameters rho;
@#if scale > 1
rho = 0.@{4*scale};
@#else
rho = 0.1;
@#endif
