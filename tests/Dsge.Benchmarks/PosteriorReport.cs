using System.Globalization;

namespace Dsge.Benchmarks;

/// <summary>The gradient, and a whole posterior, in units of one likelihood of the C baseline.</summary>
internal static class PosteriorReport
{
    public const string ChildCommand = "--posterior-child";

    private const string Large = "smets_wouters_2007";
    private const string UsData = "sw2007-us.csv";
    private const int Seeds = 10;

    public static void Print()
    {
        using Baselines baselines = new();
        Case[] cases =
        [
            new(Large), new("rbc"), new("new_keynesian"), new("habit_growth"), new("aguiar_gopinath"), new("smets_wouters_2003"),
            new(Large, ", scattered gaps", data => data.Without(LikelihoodReference.IsGap)),
        ];
        Output.Table("Case", "Derivatives", "With gradient, µs", "Against the value alone", "C baseline, µs", "In baselines");
        foreach (Case test in cases)
        {
            (double Gradient, double Value, double? C)[] rounds =
                [.. Enumerable.Range(0, 3).Select(_ => (test.Microseconds(withGradient: true), test.Microseconds(), baselines.CMicroseconds(test)))];
            (double gradient, double value, double? c) = (rounds.Min(round => round.Gradient), rounds.Min(round => round.Value), rounds.Min(round => round.C));
            Output.Row(
                $"`{test.Model}`{test.Variant}", $"{test.Likelihood.Parameters.Count}", $"{gradient:F1}", $"{gradient / value:F1}×", Output.Optional(c, "F0"), Output.Optional(gradient / c, "F2"));
        }

        // Each seed has a new process, so the time includes compiling the code just in time.
        string file = File.Exists(Repository.DataFile(UsData)) ? UsData : cases[0].File;
        (double[] Figures, double? C)[] runs =
        [
            .. Enumerable.Range(0, Seeds).Select(seed => (
                Array.ConvertAll(Shell.Run(Repository.Root, [Environment.ProcessPath, ChildCommand, file, $"{seed}"]).Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture)),
                baselines.CMicroseconds(cases[0]))),
        ];
        double? baseline = runs.Min(run => run.C);
        Output.Table($"`{Large}` on `{file}`, {Seeds} seeds", "Least", "Median", "Most");
        void Row(string name, Func<double[], double?> figure, string format)
        {
            double?[] sorted = [.. runs.Select(run => figure(run.Figures)).Order()];
            Output.Row(name, Output.Optional(sorted[0], format), Output.Optional((sorted[(Seeds - 1) / 2] + sorted[Seeds / 2]) / 2, format), Output.Optional(sorted[^1], format));
        }

        Row("Seconds", figures => figures[0], "F1");
        Row($"In baseline likelihoods of {Output.Optional(baseline, "F0")} µs", figures => 1e6 * figures[0] / baseline, "N0");
        Row("Draws", figures => figures[1], "N0");
        Row("Smallest bulk effective sample size", figures => figures[2], "N0");
        Row("Largest R-hat", figures => figures[3], "F4");
        Row("Divergences", figures => figures[4], "N0");
        Row("Log marginal likelihood", figures => figures[5], "F2");
    }

    public static void RunChild(string file, int seed)
    {
        (DsgeModel model, TimeSeries data) = (ExampleModels.Create(Large), ExampleModels.Data(file));
        SamplingOptions options = file == UsData ? new() { First = "1965Q1", Last = "2004Q4" } : new() { Last = data.Start + 159 };
        Posterior posterior = null;
        double seconds = Measure.SecondsOnce(() => posterior = model.Sample(data, options with { Presample = 4, Seed = seed }));
        ParameterPosterior[] all = [.. posterior.Parameters.Select(name => posterior[name])];
        Console.Write(string.Join(' ', seconds, posterior.Count, all.Min(p => p.EffectiveSampleSize), all.Max(p => p.RHat), posterior.Divergences, posterior.LogMarginalLikelihood));
    }
}
