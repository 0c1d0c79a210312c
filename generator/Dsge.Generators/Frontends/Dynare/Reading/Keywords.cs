namespace Dsge.Generators.Frontends.Dynare.Reading;

/// <summary>What becomes of one of Dynare's commands.</summary>
internal enum Treatment
{
    /// <summary>It states the model, wherever it stands.</summary>
    Declares,

    /// <summary>It sets values or priors, from its place on.</summary>
    Sets,

    /// <summary>The tool carries it out.</summary>
    Computes,

    /// <summary>It only prints or saves, or prepares something that is not supported.</summary>
    Skipped,

    /// <summary>A computation that is not supported, and on which nothing else depends.</summary>
    NotComputed,

    /// <summary>It is not supported, and would change the likelihood and the smoother.</summary>
    ChangesFilter,

    /// <summary>It is not supported, and the file cannot be followed past it.</summary>
    Stops,

    /// <summary>It is not supported, and would change the model itself.</summary>
    ChangesModel,
}

/// <param name="Feature">What a refusal calls it.</param>
internal sealed record Keyword(Treatment Treatment, bool IsBlock, string? Feature);

/// <summary>Dynare's commands. Those with a star open a block.</summary>
internal static class Keywords
{
    private static readonly (Treatment Treatment, string? Feature, string Names)[] Groups =
    [
        (Treatment.Declares, null, "var varexo varexo_det parameters trend_var log_trend_var model_local_variable change_type predetermined_variables varobs model* steady_state_model*"),
        (Treatment.Sets, null, "initval* endval* histval* shocks* sigma_e homotopy_setup* periods load_params_and_steady_state set_dynare_seed shock_groups*"),
        (Treatment.Sets, null, "estimated_params* estimated_params_init* estimated_params_bounds* estimated_params_remove* observation_trends*"),
        (Treatment.Computes, null, "resid steady check stoch_simul estimation calib_smoother shock_decomposition forecast smoother2histval"),
        (Treatment.Skipped, null, "write_latex_original_model write_latex_dynamic_model write_latex_static_model write_latex_steady_state_model model_diagnostics model_info"),
        (Treatment.Skipped, null, "print_bytecode_dynamic_model print_bytecode_static_model compilation_setup rplot dynatype dynasave save_params_and_steady_state dsample set_time"),
        (Treatment.Skipped, null, "plot_shock_decomposition squeeze_shock_decomposition init2shocks* plot_conditional_forecast conditional_forecast_paths* mshocks* varexobs"),
        (Treatment.Skipped, null, "planner_objective osr_params osr_params_bounds* optim_weights* irf_calibration* moment_calibration* matched_moments* matched_irfs*"),
        (Treatment.Skipped, null, "matched_irfs_weights* svar svar_identification* markov_switching epilogue* generate_irfs*"),
        (Treatment.NotComputed, null, "identification dynare_sensitivity sensitivity conditional_forecast realtime_shock_decomposition initial_condition_decomposition"),
        (Treatment.NotComputed, null, "model_comparison prior_function posterior_function evaluate_planner_objective bvar_density bvar_forecast bvar_irf sbvar"),
        (Treatment.NotComputed, null, "ms_estimation ms_simulation ms_compute_mdd ms_compute_probabilities ms_irf ms_forecast ms_variance_decomposition"),
        (Treatment.ChangesFilter, null, "heteroskedastic_shocks* filter_initial_state* unit_root_vars data deterministic_trends*"),
        (Treatment.Stops, "perfect foresight", "perfect_foresight_setup perfect_foresight_solver simul extended_path initval_file histval_file"),
        (Treatment.Stops, "perfect foresight", "perfect_foresight_with_expectation_errors_setup perfect_foresight_with_expectation_errors_solver"),
        (Treatment.Stops, "optimal simple rules", "osr"),
        (Treatment.Stops, null, "method_of_moments"),
        (Treatment.ChangesModel, "Ramsey policy", "ramsey_model ramsey_policy ramsey_constraints*"),
        (Treatment.ChangesModel, "optimal policy", "discretionary_policy"),
        (Treatment.ChangesModel, "OccBin", "occbin_constraints* occbin_setup occbin_solver occbin_graph occbin_write_regimes"),
        (Treatment.ChangesModel, "a MATLAB function in the model", "external_function"),
        (Treatment.ChangesModel, "semi-structural models", "var_model trend_component_model var_expectation_model pac_model pac_target_info*"),
        (Treatment.ChangesModel, null, "model_remove model_replace* model_options var_remove"),
    ];

    private static readonly Dictionary<string, Keyword> ByName = Groups
        .SelectMany(group => group.Names.Split(' '), (group, name) => (Name: name.TrimEnd('*'), Keyword: new Keyword(group.Treatment, name[^1] == '*', group.Feature)))
        .ToDictionary(pair => pair.Name, pair => pair.Keyword, StringComparer.OrdinalIgnoreCase);

    public static Keyword? Find(string name) => ByName.TryGetValue(name, out Keyword? keyword) ? keyword : null;

    public static string Refusal(string name) => $"'{name}'{(Find(name)?.Feature is { } feature ? $" ({feature})" : "")} is not supported.";
}
