#!/usr/bin/python3
"""Prints the shares of guesses from which Dynare reports a steady state, and the true one to 1%: count_steady.py MODEL.mod ROWS

ROWS holds the true steady state, and then a guess on each line. The solver has Dynare's default settings."""

import sys
from pathlib import Path

import dynare

COUNTING = """
rows = load('{rows}');
truth = rows(1, :)';
out.solved = 0; out.right = 0;
for i = 2:size(rows, 1)
  try
    [found, ~, info] = evaluate_steady_state(rows(i, :)', M_, options_, oo_, true);
    out.solved += !info(1);
    out.right += !info(1) && all(abs(found - truth) <= 0.01*max(1, abs(truth)));
  end
end
out.count = size(rows, 1) - 1;
"""

out = dynare.run(Path(sys.argv[1]).read_text(), "", COUNTING.format(rows=sys.argv[2]))
print(out["solved"] / out["count"], out["right"] / out["count"])
