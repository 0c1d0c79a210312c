using System.CommandLine;
using Dsge.Cli.Loading;
using Dsge.Cli.Run;

namespace Dsge.Cli.Commands;

/// <summary>dsge run: a file's own commands.</summary>
internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        Option<Method> sampler = new("--sampler") { Description = "What draws from a posterior. With metropolis, the file's mh_replic, mh_nblocks and mh_drop count." };
        sampler.AcceptOnlyFromAmong("nuts", "metropolis", "smc");
        Command command = new("run", "Carries out the commands of a .mod file, and writes its tables, CSV files and report.") { sampler };
        (ModelArguments arguments, SamplingArguments sampling) = (new(command, takesClass: false), new(command));
        command.SetAction(parsed =>
        {
            ModelRequest request = arguments.Read(parsed);
            new FileRun(new ModLoader(request, terminal), sampling.Read(parsed, request, terminal), parsed.GetValue(sampler), terminal).Complete();
        });
        return command;
    }
}
