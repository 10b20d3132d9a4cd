// Times PointCloud.Load on rows of 32 numbers:  dotnet run -c Release benchmarks/load.cs
#:project ../src/HypDsl.Runtime/HypDsl.Runtime.csproj
#:property PublishAot=false

using System.Diagnostics;
using System.Globalization;
using System.Text;
using HypDsl;

const int Width = 32;

Console.WriteLine("| Format | Rows | File (MB) | Time (s) | Allocated (MB) |\n|---|---|---|---|---|");
Measure("CSV", WriteCsv, 1_000, show: false);
Measure("CSV", WriteCsv, 100_000);
Measure("CSV", WriteCsv, 1_000_000);
Measure("word2vec binary", WriteWord2Vec, 1_000_000);
Measure(".npy, float64", WriteNpy, 1_000_000);

static void Measure(string format, Action<BinaryWriter, IEnumerable<double[]>, int> write, int rows, bool show = true)
{
    var random = new Random(1);
    var points = Enumerable.Range(0, rows).Select(_ => Array.ConvertAll(new double[Width], _ => (random.NextDouble() - 0.5) / 3));
    string path = Path.GetTempFileName();
    try
    {
        using (var writer = new BinaryWriter(File.Create(path)))
            write(writer, points, rows);

        GC.Collect();
        long before = GC.GetTotalAllocatedBytes(precise: true), start = Stopwatch.GetTimestamp();
        var cloud = PointCloud.Load(path, Model.Poincare);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds, allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
        if (show)
            Console.WriteLine($"| {format} | {cloud.Count:N0} | {new FileInfo(path).Length / 1e6:F0} | {seconds:F2} | {allocated / 1e6:F0} |");
    }
    finally
    {
        File.Delete(path);
    }
}

static void WriteCsv(BinaryWriter writer, IEnumerable<double[]> points, int rows)
{
    foreach (double[] point in points)
        WriteText(writer, string.Join(',', point.Select(x => x.ToString(CultureInfo.InvariantCulture))) + "\n");
}

static void WriteWord2Vec(BinaryWriter writer, IEnumerable<double[]> points, int rows)
{
    WriteText(writer, $"{rows} {Width}\n");
    foreach (var (index, point) in points.Index())
    {
        WriteText(writer, $"word{index} ");
        Array.ForEach(point, x => writer.Write((float)x));
    }
}

static void WriteNpy(BinaryWriter writer, IEnumerable<double[]> points, int rows)
{
    string header = $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {Width}), }}\n";
    WriteText(writer, $"\u0093NUMPY\u0001\0{(char)header.Length}\0{header}");
    foreach (double[] point in points)
        Array.ForEach(point, writer.Write);
}

static void WriteText(BinaryWriter writer, string text) => writer.Write(Encoding.Latin1.GetBytes(text));
