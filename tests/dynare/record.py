#!/usr/bin/python3
"""Runs Dynare on the files here, or on those that are named, and keeps its results in expected/.

It needs Debian's dynare, octave, octave-statistics and python3-scipy.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import scipy.io

HERE = Path(__file__).resolve().parent
PERIODS = [0, 1, 10, -1]

# After an estimation without a search, the value at its start, which Dynare prints to four decimals alone.
SCRIPT = """
dynare recorded nolog
if isfield(bayestopt_, 'pshape') && isfield(estim_params_, 'np') && isequal(options_.mode_compute, 0)
  options_.qz_criterium = 1 + 1e-6;
  start = get_all_parameters(estim_params_, M_);
  free = struct('lb', -Inf(size(start)), 'ub', Inf(size(start)));
  oo_.initial_value = -dsge_likelihood(start, dataset_, dataset_info, options_, M_, estim_params_, bayestopt_, free, oo_);
end
save('-v6', 'kept.mat', 'M_', 'oo_');
"""


def run(name):
    with tempfile.TemporaryDirectory() as scratch:
        work = shutil.copytree(HERE, Path(scratch) / "work")
        # Some of the files share their names with functions of Octave.
        (work / f"{name}.mod").rename(work / "recorded.mod")
        done = subprocess.run(["octave", "--no-gui", "-q", "--eval", SCRIPT], cwd=work, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"{name}: {done.stdout[-1500:]}{done.stderr[-1500:]}")
        saved = scipy.io.loadmat(work / "kept.mat", simplify_cells=True)
        return saved["M_"], saved["oo_"]


def paths(fields, pick=slice(None)):
    return {name: np.atleast_1d(path)[pick].tolist() for name, path in fields.items() if not name.startswith("AUX_")}


def results(model, out):
    names = list(model["endo_names"][: int(model["orig_endo_nbr"])])
    listed = list(np.atleast_1d(out.get("var_list", [])))
    kept = {}
    if np.isfinite(out["steady_state"]).all():
        kept["steady_state"] = dict(zip(names, out["steady_state"].tolist()))
    if "irfs" in out:
        kept["irfs"] = paths(out["irfs"])
    if "initial_value" in out:
        kept["initial_value"] = out["initial_value"]
    if "mle_mode" in out:
        kept["mle_mode"] = {name: value for group in out["mle_mode"].values() for name, value in group.items()}
    if listed == ["y", "c", "k"]:
        kept["mean"] = dict(zip(listed, out["mean"].tolist()))
        kept["variance"] = dict(zip(listed, np.diag(out["var"]).tolist()))
    if "conditional_variance_decomposition" in out:
        kept["last_conditional_shares"] = dict(zip(listed, out["conditional_variance_decomposition"][:, -1].tolist()))
    for field in ("SmoothedVariables", "SmoothedShocks", "UpdatedVariables", "FilteredVariables"):
        if field in out and "mle_mode" not in out:
            kept[field] = paths(out[field], PERIODS)
    if "shock_decomposition" in out:
        kept["last_decomposition"] = dict(zip(names, out["shock_decomposition"][:, :-1, -1].tolist()))
    if "forecast" in out:
        kept["forecast"] = paths(out["forecast"]["Mean"])
    return kept


for stem in sys.argv[1:] or sorted(file.stem for file in HERE.glob("*.mod")):
    lines = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in results(*run(stem)).items()]
    (HERE / "expected" / f"{stem}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
