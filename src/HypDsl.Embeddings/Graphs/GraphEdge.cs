namespace HypDsl.Embeddings;

/// <summary>An edge between two named nodes. Only a hierarchy heeds its direction, and only distances heed its length.</summary>
/// <param name="From">One end. In a hierarchy it is the child.</param>
/// <param name="To">The other end. In a hierarchy it is a parent or another ancestor.</param>
/// <param name="Length">The length, which must be finite and not negative.</param>
public readonly record struct GraphEdge(string From, string To, double Length = 1)
{
    /// <summary>An edge of length 1, whose ends are yet to be set.</summary>
    public GraphEdge()
        : this("", "")
    {
    }
}

/// <summary>An edge between two nodes, given by their positions.</summary>
internal readonly record struct Link(int From, int To, double Length);
