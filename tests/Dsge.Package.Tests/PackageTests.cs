using System.Globalization;

namespace Dsge.Package.Tests;

public sealed class PackageTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("dsge-package-");

    [Fact]
    public void A_new_project_with_the_one_package_gives_the_reference_likelihood()
    {
        // A version of its own keeps an earlier package in the cache from standing in for this one.
        string version = "0.0.0-test" + Guid.NewGuid().ToString("N");
        string feed = _folder.CreateSubdirectory("feed").FullName, app = _folder.CreateSubdirectory("app").FullName;
        Shell.Run(Repository.Root, ["dotnet", "pack", "-c", "Release", "-o", feed, "Dsge.Generators.sln", "--artifacts-path", Path.Combine(_folder.FullName, "build"), "-p:PackageVersion=" + version]);
        Assert.Equal([$"Dsge.{version}.nupkg", $"Dsge.Generators.{version}.nupkg"], Directory.GetFiles(feed).Select(Path.GetFileName).Order(StringComparer.Ordinal));

        File.WriteAllText(Path.Combine(app, "App.csproj"), $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <Nullable>enable</Nullable>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <NuGetAudit>false</NuGetAudit>
                <RestoreAdditionalProjectSources>{feed}</RestoreAdditionalProjectSources>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Dsge.Generators" Version="{version}" />
              </ItemGroup>
            </Project>
            """);
        File.WriteAllText(Path.Combine(app, "Rbc.cs"), ExampleModels.Source("rbc"));
        File.WriteAllText(Path.Combine(app, "Program.cs"), """
            var likelihood = new Dsge.Examples.Rbc().CreateLikelihood(Dsge.TimeSeries.Read(args[0]));
            System.Console.Write(System.FormattableString.Invariant($"{likelihood.Evaluate(likelihood.InitialValues()):R}"));
            """);
        try
        {
            string output = Shell.Run(app, ["dotnet", "run", "--", Repository.DataFile("us-rbc.csv")]);

            Close.To(Reference.Of("rbc").Likelihood.LogLikelihood, double.Parse(output, CultureInfo.InvariantCulture), 1e-9);
        }
        finally
        {
            RemoveFromCache(version);
        }
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static void RemoveFromCache(string version)
    {
        string cache = Shell.Run(Repository.Root, ["dotnet", "nuget", "locals", "global-packages", "--list"]).Split(':', 2)[1].Trim();
        foreach (string package in new[] { "dsge", "dsge.generators" }.Select(id => Path.Combine(cache, id, version)).Where(Directory.Exists))
        {
            Directory.Delete(package, recursive: true);
        }
    }
}
