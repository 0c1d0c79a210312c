using System.Runtime.CompilerServices;

namespace Dsge.Generators.Tests;

internal static class Snapshots
{
    [ModuleInitializer]
    public static void Initialize()
    {
        VerifySourceGenerators.Initialize();
        UseProjectRelativeDirectory("Snapshots");
    }
}
