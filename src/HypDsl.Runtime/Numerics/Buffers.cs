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

    /// <summary>Cuts the first entries off a buffer.</summary>
    public static Span<double> Take(scoped ref Span<double> buffer, int length)
    {
        var taken = buffer[..length];
        buffer = buffer[length..];
        return taken;
    }
}
