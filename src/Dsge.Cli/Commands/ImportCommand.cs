using System.CommandLine;
using Dsge.Cli.Loading;
using Dsge.Generators.Diagnostics;
using Dsge.Generators.Frontends;
using Dsge.Generators.Frontends.Dynare;
using Dsge.Generators.Frontends.Dynare.Running;
using Command = System.CommandLine.Command;

namespace Dsge.Cli.Commands;

/// <summary>dsge import: a .mod file as a class.</summary>
internal static class ImportCommand
{
    public static Command Create(Terminal terminal)
    {
        Command command = new("import", "Prints an annotated C# class that states the same model.");
        ModelArguments arguments = new(command, takesClass: false);
        command.SetAction(parsed =>
        {
            ModelRequest request = arguments.Read(parsed);
            ModLoader loader = new(request, terminal);
            Survey survey = loader.Locating(() => new Survey(loader.File));
            ModelDefinition definition = loader.Define(survey.Setup, needsValues: false);
            loader.Generate(definition);
            if (request.Overrides.Keys.Except(definition.Values.Where(value => value.Property is not null).Select(value => value.Symbol)).FirstOrDefault() is { } unknown)
            {
                throw new DsgeException($"'{unknown}' is not a value of {definition.Host.Name} that can be set.");
            }

            List<Problem> leftBehind = [.. ProjectFiles.OptionsLeftBehind(survey)];
            loader.Note([.. survey.Notices, .. leftBehind]);
            terminal.Output.Write(ClassWriter.Write(
                definition, withValues: true, [$"Imported from {Path.GetFileName(request.Source.Path)}.", .. leftBehind.Select(notice => notice.Arguments[0])]));
        });
        return command;
    }
}
