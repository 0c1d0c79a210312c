#!/usr/bin/python3
"""Prints Dynare's milliseconds for the steady state and the solution: time_resol.py MODEL.mod N ORDER

N is given to the file as a macro variable. The steady state starts from its solved value."""

import sys
from pathlib import Path

import dynare

TIMING = """
out.seconds = Inf;
for round = 1:10
  start = tic; resol(0, M_, options_, oo_); out.seconds = min(out.seconds, toc(start));
end
"""

model = f"@#define N = {int(sys.argv[2])}\n" + Path(sys.argv[1]).read_text()
out = dynare.run(model, f"steady; stoch_simul(order={int(sys.argv[3])}, irf=0, nomoments, nograph, noprint);", TIMING)
print(f"{1e3 * out['seconds']:.1f}")
