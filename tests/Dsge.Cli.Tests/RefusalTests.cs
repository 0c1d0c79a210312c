namespace Dsge.Cli.Tests;

public sealed class RefusalTests : IDisposable
{
    private const string Estimating = "varobs y;\nestimated_params; rho, 0.5; end;\n";

    private readonly Tool _tool = new();

    public RefusalTests() => _tool.Folder.Write("d.csv", "y\n1\n0.2\n-0.4\n0.3\n");

    [Theory]
    [InlineData("stoch_simul(order = 3);", "m.mod(5,13): error DSGE017: The option 'order=3' of stoch_simul is not supported.")]
    [InlineData("stoch_simul(hp_fliter = 1600);", "'hp_fliter' of stoch_simul is unknown. Did you mean 'hp_filter'?")]
    [InlineData("stoch_simul(irf = many);", "irf takes a whole number")]
    [InlineData("stoch_simul(irf_shocks = (u));", "irf_shocks takes names of shocks")]
    [InlineData("stoch_simul x;", "'x' is not a variable")]
    [InlineData("options_.qz_criterium = 1.1;\nstoch_simul;", "qz_criterium=1.1")]
    [InlineData("perfect_foresight_setup(periods = 5);", "(perfect foresight) is not supported")]
    [InlineData("shocks; var e; periods 1; values 1; end;\nforecast;", "known path")]
    [InlineData(Estimating + "estimation(datafile = d, order = 2);", "order=2")]
    [InlineData(Estimating + "estimation(datafile = d, dsge_var = 1);", "dsge_var")]
    [InlineData(Estimating + "estimation(datafile = d, nobs = [2:3]);", "nobs=[2:3]")]
    [InlineData(Estimating + "estimation(datafile = d, nobs = 9);", "#1 to #9 does not lie within")]
    [InlineData(Estimating + "estimation(datafile = other);", "There is no file")]
    [InlineData(Estimating + "estimation;", "needs the option datafile")]
    [InlineData(Estimating + "heteroskedastic_shocks; end;\nestimation(datafile = d);", "'heteroskedastic_shocks' is not supported")]
    [InlineData(Estimating + "rho.prior(shape = beta, mean = 0.5, stdev = 0.1);\nestimation(datafile = d);", "'prior' is not supported")]
    [InlineData(Estimating + "calib_smoother(datafile = d, parameter_set = posterior_mode);", "parameter_set takes calibration or prior_mean")]
    [InlineData("calib_smoother(datafile = d);", "in varobs")]
    [InlineData("rho = 2;\nstoch_simul;", "has no stable solution")]
    public void Run_names_what_it_cannot_do(string statements, string message) => _tool.On(Tool.Process + statements, "run").Refused(message);

    [Fact]
    public void Run_follows_a_homotopy_and_then_starts_from_the_last_steady_state()
    {
        const string Model = "var x; parameters a; a = 20;\nmodel; log(x - a) + log(a + 3 - x) = log(2); end;\ninitval; x = 0.5; end;\n";
        _tool.On(Model + "steady;", "run").Refused("log(x - a) is NaN");

        _tool.On(Model + "homotopy_setup; a, 0, 40; end;\nsteady(homotopy_mode = 1);\na = 90;\nsteady(homotopy_mode = 0);", "run").Succeeded();

        Close.To([41, 91], new[] { "steady_state", "steady_state-2" }.Select(name => _tool.Table(name)["x"][0]), 1e-12);
    }

    [Fact]
    public void Several_files_are_joined_and_data_in_other_units_draw_a_warning()
    {
        string[] files = [_tool.Folder.Write("a.csv", "date,Y\n" + string.Concat(Enumerable.Range(0, 20).Select(t => $"{1990 + t},{100 * (t % 3)}\n"))), _tool.Folder.Write("b.csv", "year;z\n1991;0,5")];

        _tool.On(Tool.Process + "varobs y;", "likelihood", files).Succeeded().Says("dsge: warning: At the starting values, y varies", "percent");
    }

    [Fact]
    public void A_one_file_program_serves_as_a_model() => Assert.Contains(
        "Economy has a unique stable solution",
        _tool.Run("solve", _tool.Folder.Write("model.cs", string.Concat(Manual.Blocks("docs/tutorial.md").Take(2)))).Succeeded().Output,
        StringComparison.Ordinal);

    [Fact]
    public void A_failure_keeps_the_results_before_it()
    {
        _tool.On(Tool.Process + "stoch_simul(order = 1);\nsimul;", "run").Refused("'simul'");

        Assert.Equal(0.5, _tool.Series("irf_e")["y"][1]);
        Assert.True(File.Exists(_tool.Result("report.html")));
    }

    [Fact]
    public void Run_skips_loops_and_other_computations_with_notices()
    {
        Outcome outcome = _tool.On(Tool.Process + "stoch_simul(spectral_density);\nfor i = 1:2\n  stoch_simul;\nend\nidentification;\nplot(y_e)", "run");

        outcome.Succeeded().Says("Skipped lines 6-8, 10:", "'identification' is not supported", "'spectral_density' is not supported");
        Assert.False(File.Exists(_tool.Result("irf_e-2.csv")));
    }

    [Fact]
    public void Solve_names_the_options_that_it_leaves_aside() =>
        _tool.On(Tool.Process + "stoch_simul(partial_information, fancy);", "solve", "--json").Succeeded().Says("'partial_information'", "'fancy'");

    [Fact]
    public void Likelihood_refuses_an_option_that_would_change_it() =>
        _tool.On(Tool.Process + Estimating + "estimation(datafile = d, lik_init = 4);", "likelihood", _tool.Folder["d.csv"]).Refused("lik_init=4");

    [Theory]
    [InlineData("'roh' is not a parameter", "--set", "roh=1")]
    [InlineData("--set takes a name", "--set", "rho")]
    [InlineData("is indeterminate", "--set", "rho=0.5", "-Dforward")]
    [InlineData("--jsno", "--jsno")]
    [InlineData("A string needs double quotes", "-Dcountry=US")]
    public void Bad_arguments_go_to_standard_error_alone(string message, params string[] arguments)
    {
        Outcome outcome = _tool.On(Tool.Process + "@#ifdef forward\nvar x; model; x = 2*x(+1); end;\n@#endif", "solve", ["--json", .. arguments]);

        outcome.Refused(message);
        Assert.Empty(outcome.Output);
    }

    [Fact]
    public void A_parameter_without_a_value_is_named_at_its_declaration() => _tool.On("var y;\nparameters a;\nmodel; y = a; end;", "solve").Refused("m.mod(2,12)", "'a'", "--set");

    [Fact]
    public void Mistakes_in_a_class_have_their_lines()
    {
        _tool.Run("solve", _tool.Folder.Write("M.cs", Sketch.Source("x", "x = oops"))).Refused("M.cs(3,16): error DSGE003");
        _tool.Run("solve", _tool.Folder.Write("M.cs", Sketch.Source("x", "x = a", "a=none"))).Refused("M.cs(7,", "CS0103");
        _tool.Run("solve", _tool.Folder.Write("M.cs", "class Empty;")).Refused("no class that is marked");
        _tool.Run("solve", _tool.Folder["absent.mod"]).Refused("There is no file");
    }

    public void Dispose() => _tool.Dispose();
}
