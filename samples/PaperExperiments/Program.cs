// Reruns both experiments of Bergmann, Ferreira, Németh and Zhu, and writes the numbers as CSV and the figures as PNG and SVG.
//     dotnet run -c Release --project samples/PaperExperiments [-- folder [highest dimension]]
using PaperExperiments;
using Spectre.Console;

int highest = 200;
if (args.Length > 2 || args.Length == 2 && !(int.TryParse(args[1], out highest) && highest >= 2) || args is [['-', ..], ..])
{
    Console.Error.WriteLine("Usage: PaperExperiments [output folder [highest dimension, at least 2]]");
    return 2;
}

var output = new Output(args.FirstOrDefault() ?? Path.Combine("artifacts", "experiments"));
var plane = new PlaneExperiment();
var dimensions = AnsiConsole.Progress().Start(progress =>
{
    var task = progress.AddTask($"Dimensions 2 to {highest}", maxValue: highest - 1);
    return new DimensionExperiment(highest, () => task.Increment(1));
});

plane.Report(output);
dimensions.Report(output);
Console.WriteLine($"The numbers and figures are in {output.Folder}.");
return plane.Runs.Concat(dimensions.Runs).All(run => run.Result.Converged) ? 0 : 1;
