namespace Dsge.Cli.Run;

/// <summary>The folder for a run's files. A result that comes again gets a number, so that none replaces another.</summary>
internal sealed class ResultFolder(string path)
{
    private readonly HashSet<string> _claimed = new(StringComparer.OrdinalIgnoreCase);

    public string Path => path;

    public string Summary => $"dsge: wrote {Modeling.Wording.Count(_claimed.Count, "file")} to {path}.";

    /// <summary>The path of a file in the folder, which exists from now on.</summary>
    public string this[string file] => System.IO.Path.Combine(Directory.CreateDirectory(path).FullName, file);

    public string Claim(string name, string extension = ".csv")
    {
        string file = name + extension;
        for (int use = 2; !_claimed.Add(file); use++)
        {
            file = $"{name}-{use}{extension}";
        }

        return this[file];
    }
}
