using Dsge;
using Dsge.Examples;

// Estimates the shocks and the adjustment cost of a small open economy on US growth, 1960 to 2007.
var model = new AguiarGopinath();
TimeSeries data = TimeSeries.Read(Path.Combine(AppContext.BaseDirectory, "data", "us-growth.csv"));

MaximumLikelihoodEstimate fit = model.MaximizeLikelihood(data);
Console.WriteLine(fit);

Solution solution = model.With(fit).Solve();
Console.WriteLine();
Console.WriteLine(solution.Verdict);
