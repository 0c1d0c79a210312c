var x y;
varexo a b c d;
parameters s;
s = 0.02;
model;
  x = 0.5*x(-1) + a*b + 2*c + d(-1);
  y = 0.5*y(+1) + x^2 + b - a + d;
end;
