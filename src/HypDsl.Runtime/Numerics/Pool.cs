namespace HypDsl;

/// <summary>Workspaces that a thread reuses, so that iterative code allocates only on first use. Leases may nest.</summary>
internal static class Pool<T>
    where T : class, new()
{
    [ThreadStatic]
    private static Stack<T>? s_idle;

    public static Lease Rent() => new((s_idle ??= []).TryPop(out var item) ? item : new T());

    public readonly ref struct Lease(T item)
    {
        public T Item => item;

        public void Dispose() => s_idle!.Push(item);
    }
}
