// --+ options: -Dscale=2 +--
// The macro language. Each value reaches a parameter, so each shows in the solution.
@#includepath "parts"
@#define regions = ["north", "south"] + ["east", "west"] - ["west"]
@#define weights = [0.5, 0.3, \\
                    0.2]
@#define persistence(i, base) = base + i/100   // a function
@#define flag
@#define pairs = [(a, b) for (a, b) in regions^2 when a != b]
@#ifndef scale
  @#define scale = 1
@#endif

@#for region in regions
var x_@{region};
varexo e_@{region};
@#endfor
var total numbers;
@#include "process" + ".inc"

model(linear);
@#for i in 1:length(regions)
  x_@{regions[i]} = @{persistence(i, 0.6)}*x_@{regions[i]}(-@{i}) + e_@{regions[i]}
  @#for (to, from) in pairs when to == regions[i]
      + 0.05*x_@{from}(-1)
  @#endfor
  ;
@#endfor
  total = @{scale}*w
@#for i in 3:-1:1
  @#define name = regions[i]
  @#if i == 1 && !(regions[i] in ["south"])
    + @{weights[i]}*x_@{regions[i]}
  @#elseif defined(flag) && name[1:2] == "so"
    - @{weights[i]}*x_@{regions[i]}(+1)
  @#else
    + @{weights[i]^2}*x_@{regions[i]}
  @#endif
@#endfor
  ;
  w = rho*w(-1) + e_w;
  numbers = @{sum([i^2 for i in 1:4])} + @{length([i in 1:9 when mod(i, 3) == 0])}/10 + @{sum(([1, 2] | [2, 5]) & [5, 1, 7])}/100
    + @{(real) "2.5" * (real) (bool) 3} + @{max(floor(2.7), ceil(-1.5)) + trunc(-2.7) + round(2.5) + sign(-3) + mod(-7, 3)}
    + @{exp(1) + ln(2) + log10(50) + sqrt(2) + cbrt(27) + sin(1) + cos(1) + tan(1) + acos(0.3) + atan(2)}
    + @{erf(0.4) + erf(1.7) + erfc(2.5) + erfc(-1.2) + gamma(4.5) + gamma(0.3) + lgamma(30.5) + normpdf(0.3) + normcdf(1, 0.5, 2)}
    + @{(real) (isarray(weights) && isstring("a") && isreal(1) && istuple((1, 2)) && isboolean(true) && isempty([]))}
    + @{length((string) 12.5) + length((array) 4) + length(weights[2:3]) - 2^-1 + (real) ("a" < "b")} + @{1e-7};
end;

shocks;
@#for region in regions
  var e_@{region}; stderr @{0.01*length(region)};
@#endfor
@#ifdef undefined
  @#error "This branch is not taken."
@#endif
  var e_w = 1;
end;

steady;
stoch_simul(order = 1, irf = 6, nograph);
