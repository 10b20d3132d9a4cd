using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace HypDsl.Benchmarks;

/// <summary>baseline.c, built as its header says in a temporary folder, and running on the points of one workload.</summary>
internal sealed class Baseline : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("hypdsl-baseline");

    public Baseline(Workload workload)
    {
        string program = Path.Combine(_folder.FullName, "baseline"), points = Path.Combine(_folder.FullName, "points");
        Execute(
            "gcc",
            ["-O3", "-march=native", "-mprefer-vector-width=512", "-ffast-math", "-fopenmp-simd", .. SameWidth,
                Path.Combine(AppContext.BaseDirectory, "turns.c"), "-lmvec", "-lm", "-o", program]);
        using (var file = File.Create(points))
        {
            foreach (var point in workload.Cloud)
                file.Write(MemoryMarshal.AsBytes<double>(point.To(Model.Spatial)));
        }

        string[] arguments = [points, $"{workload.Cloud.Space.Dimension}", $"{workload.Radius:R}"];
        Process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        (Plain, Tuned, Read) = (ReadMeasurement(), ReadMeasurement(), ReadMeasurement());
    }

    public Process Process { get; }

    public Measurement Plain { get; }

    public Measurement Tuned { get; }

    public Measurement Read { get; }

    /// <summary>Where AVX-512 is switched off for .NET, it is switched off for C too.</summary>
    private static string[] SameWidth => Avx2.IsSupported && !Avx512F.IsSupported ? ["-mno-avx512f"] : [];

    public static string Execute(string program, string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} exited with {process.ExitCode}.");
    }

    /// <summary>The mean time of `tuned` in microseconds, over one more sample.</summary>
    public double SampleTuned(TimeSpan duration)
    {
        Process.StandardInput.WriteLine(duration.TotalSeconds.ToString(CultureInfo.InvariantCulture));
        return Number(ReadLine());
    }

    public void Dispose()
    {
        Process.StandardInput.Close();
        Process.WaitForExit();
        Process.Dispose();
        _folder.Delete(recursive: true);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private string ReadLine() => Process.StandardOutput.ReadLine() ?? throw new InvalidOperationException("The C program has ended.");

    private Measurement ReadMeasurement()
    {
        string[] words = ReadLine().Split(' ', '=');
        return new(Number(words[2]), (int)Number(words[4]), Number(words[6]));
    }

    public sealed record Measurement(double Microseconds, int Passes, double HalfMeanSquare);
}
