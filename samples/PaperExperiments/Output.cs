using HypDsl.Plots;
using Spectre.Console;

namespace PaperExperiments;

/// <summary>The folder that the results go to.</summary>
internal sealed class Output(string folder)
{
    public string Folder { get; } = Directory.CreateDirectory(folder).FullName;

    public void Csv(string name, string[] columns, IEnumerable<object[]> rows) =>
        File.WriteAllLines(Path.Combine(Folder, name + ".csv"), rows.Prepend(columns).Select(row => string.Join(',', row)));

    /// <summary>Writes a CSV file, and shows it too.</summary>
    public void Table(string name, string[] columns, IEnumerable<object[]> rows)
    {
        object[][] all = [.. rows];
        Csv(name, columns, all);
        var table = new Table().AddColumns(columns);
        foreach (object[] row in all)
            table.AddRow(row.Select(cell => new Text($"{cell}")));
        AnsiConsole.Write(table);
    }

    public void Figure(string name, Figure figure)
    {
        figure.Save(Path.Combine(Folder, name + ".png"));
        figure.Save(Path.Combine(Folder, name + ".svg"));
    }
}
