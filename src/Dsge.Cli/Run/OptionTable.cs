namespace Dsge.Cli.Run;

internal enum Support
{
    /// <summary>It is followed, or it only chooses among Dynare's algorithms and displays.</summary>
    Accepted,

    /// <summary>It asks for an output that is not produced.</summary>
    Unproduced,

    /// <summary>Only some of its values are supported, or none but 0.</summary>
    Conditional,
}

/// <summary>The options of the commands that are carried out.</summary>
internal static class OptionTable
{
    private const string Display = "nograph graph nodisplay graph_format tex noprint print ";
    private const string Solvers = "solve_algo qz_zero_threshold aim_solver k_order_solver sylvester sylvester_fixed_point_tol dr dr_cycle_reduction_tol "
        + "dr_logarithmic_reduction_tol dr_logarithmic_reduction_maxiter ";

    private const string Data = "datafile last_obs presample prefilter loglinear logdata xls_sheet xls_range diffuse_filter diffuse_kalman_tol kalman_tol parameter_set ";
    private const string Filter = "first_obs nobs lik_init kalman_algo heteroskedastic_filter qz_criterium ";
    private const string FilterOutputs = "filter_step_ahead filter_decomposition filter_covariance ";

    private static readonly Dictionary<string, string[]> BySupport = new()
    {
        ["resid"] = ["1 non_zero", "", ""],
        ["steady"] = ["maxit tolf tolx solve_algo markowitz homotopy_mode homotopy_steps homotopy_force_continue nocheck noprint", "", ""],
        ["check"] = [Solvers, "", "qz_criterium"],
        ["smoother2histval"] = ["", "", "period infile invars outfile outvars"],
        ["forecast"] = [Display + "periods conf_sig", "", ""],
        ["stoch_simul"] =
        [
            Display + Solvers + "ar drop hp_filter bandpass_filter filtered_theoretical_moments_grid hp_ngrid irf irf_shocks relative_irf irf_plot_threshold nocorr "
                + "nodecomposition nofunctions nomoments periods replic conditional_variance_decomposition pruning loglinear dr_display_tol contemporaneous_correlation",
            "spectral_density simul_replic",
            "order qz_criterium one_sided_hp_filter partial_information",
        ],
        ["estimation"] =
        [
            Display + Solvers + Data + "dirname plot_priors posterior_nograph posterior_graph no_init_estimation_check_first_obs lik_algo conf_sig mh_conf_sig mh_replic "
                + "sub_draws posterior_max_subsample_draws mh_nblocks mh_drop mh_jscale mh_init_scale mh_init_scale_factor mh_tune_jscale mh_tune_guess mode_file mode_compute "
                + "silent_optimizer mcmc_jumping_covariance prior_trunc huge_number optim nodiagnostic bayesian_irf irf irf_shocks irf_plot_threshold moments_varendo ar "
                + "posterior_sampling_method posterior_sampler_options contemporaneous_correlation no_posterior_kernel_density conditional_variance_decomposition "
                + "filtered_vars smoother smoother_redux smoothed_state_uncertainty forecast fast_kalman_filter selected_variables_only cova_compute lyapunov "
                + "lyapunov_fixed_point_tol lyapunov_doubling_tol use_penalized_objective_for_hessian analytic_derivation use_univariate_filters_if_singularity_is_detected "
                + "keep_kalman_algo_if_singularity_is_detected rescale_prediction_error_covariance taper_steps geweke_interval raftery_lewis_qrs relative_irf "
                + "consider_all_endogenous consider_all_endogenous_and_auxiliary consider_only_observed mode_check_neighbourhood_size mode_check_symmetric_plots "
                + "mode_check_number_of_points",
            FilterOutputs + "mode_check raftery_lewis_diagnostics mh_recover load_mh_file load_results_after_load_mh mh_posterior_mode_estimation",
            Filter + "order dsge_var dsge_varlag endogenous_prior",
        ],
        ["calib_smoother"] = [Data + "filtered_vars smoother_redux smoothed_state_uncertainty", FilterOutputs, Filter],
        ["shock_decomposition"] = [Display + Data + "use_shock_groups colormap", "", Filter + "init_state with_epilogue"],
    };

    public static IEnumerable<string> Names(string command) => BySupport[command].SelectMany(Words);

    /// <returns><see langword="null"/> for an option that the command does not have.</returns>
    public static Support? Of(string command, string option) => Array.FindIndex(BySupport[command], names => Words(names).Contains(option)) is >= 0 and int at ? (Support)at : null;

    private static string[] Words(string names) => names.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
