namespace HypDsl;

internal static class Buffers
{
    /// <summary>The first entries of a reusable array, which grows when needed and keeps its contents.</summary>
    public static Span<T> Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            Array.Resize(ref array, Math.Max(length, 2 * array.Length));
        return array.AsSpan(0, length);
    }
}
