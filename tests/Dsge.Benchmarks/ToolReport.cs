namespace Dsge.Benchmarks;

/// <summary>The packed tool, installed outside the repository, from the start of its process to the end.</summary>
internal static class ToolReport
{
    private const int Runs = 5;

    public static void Print()
    {
        using ScratchFolder folder = new();
        Shell.Run(Repository.Root, ["dotnet", "pack", "src/Dsge.Cli", "-c", "Release", "-o", folder["feed"], "--artifacts-path", folder["build"]]);
        Shell.Run(folder.Path, ["dotnet", "tool", "install", "Dsge.Cli", "--tool-path", folder["tool"], "--source", folder["feed"]]);
        Output.Table("`dsge solve`, median of five", "First time, s", "From the cache, s", "Ratio");
        foreach (string model in new[] { "rbc", "smets_wouters_2007", "multi_country" })
        {
            string file = Path.Combine(Repository.Root, "examples", "dynare", model + ".mod");
            double Median() => Enumerable.Range(0, Runs)
                .Select(run => Measure.SecondsOnce(() => Shell.Run(folder.Path, [folder["tool/dsge"], "solve", file], ("DSGE_CACHE", folder[$"cache{run}"]))))
                .Order().ElementAt(Runs / 2);

            (double first, double cached) = (Median(), Median());
            Output.Row($"`{model}.mod`", $"{first:F2}", $"{cached:F2}", $"{first / cached:F1}");
        }
    }
}
