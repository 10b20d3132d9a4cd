using System.Runtime.InteropServices;

namespace HypDsl;

/// <summary>A pass over a large cloud spends much of its time on address translation. On Linux, huge pages spare it that.</summary>
internal static partial class HugePages
{
    private const nint PageSize = 2 << 20;
    private const int AdviseHugePage = 14;

    /// <summary>Asks for the whole huge pages within a range that has not been written yet. The system is free to decline.</summary>
    public static void Request(nint start, nint length)
    {
        nint first = (start + PageSize - 1) & -PageSize, end = (start + length) & -PageSize;
        if (OperatingSystem.IsLinux() && end > first)
            _ = Advise(first, end - first, AdviseHugePage);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint address, nint length, int advice);
}
