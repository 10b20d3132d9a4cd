using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using HypDsl.Benchmarks;

switch (args)
{
    case ["yardstick", .. var only]:
        return SideBySide.Run(only);
    case ["scaling"]:
        Scaling.Run();
        return 0;
    case ["passes"]:
        PassRatios.Run();
        return 0;
    case ["points"]:
        return ManyPoints.Run();
    case ["steps"]:
        StochasticSteps.Run();
        return 0;
    case ["denoising"]:
        return Denoising.Run();
    case ["search"]:
        SearchRatios.Run();
        return 0;
    case ["hierarchy", var path, var dimension, var epochs] when int.TryParse(dimension, out int n) && int.TryParse(epochs, out int count):
        HierarchyRace.Run(path, n, count);
        return 0;
    case ["cold"]:
        ColdStart.Run();
        return 0;
    default:
        var config = DefaultConfig.Instance
            .AddDiagnoser(MemoryDiagnoser.Default)
            .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
        BenchmarkSwitcher.FromAssembly(typeof(Workload).Assembly).Run(args, config);
        return 0;
}
