namespace HypDsl.Tests.Embeddings;

/// <summary>With the real budgets, a graph large enough for these cases would take too long to embed.</summary>
public class PairSampleTests
{
    private const int Nodes = 200, AllPairs = Nodes * (Nodes - 1) / 2;

    /// <summary>4(d + 2) pairs for each node, in the plane.</summary>
    private const int Needed = 16 * Nodes;

    [Theory]
    [InlineData(Needed / 4, Needed / 2, false)]
    [InlineData(Needed / 4, Needed, false)]
    [InlineData(AllPairs, 2 * AllPairs, true)]
    public void No_second_sample_is_drawn_if_it_could_be_no_larger(int thinPairs, int fullPairs, bool isComplete)
    {
        var (thin, full) = Draw(thinPairs, fullPairs);

        Assert.Same(thin, full);
        Assert.Equal(isComplete, thin.IsComplete);
    }

    [Fact]
    public void A_larger_budget_gets_a_larger_sample()
    {
        var (thin, full) = Draw(Needed / 4, 2 * Needed);

        Assert.InRange(thin.Count, Needed / 2, Needed);
        Assert.InRange(full.Count, Needed + 1, 2 * Needed);
    }

    private static (PairSample Thin, PairSample Full) Draw(int thinPairs, int fullPairs)
    {
        var graph = Graphs.Balanced(children: 3, Nodes);
        return PairSample.ThinAndFull(new(graph, new(2), new()), Metric.Of(graph), unit: 1, thinPairs, fullPairs);
    }
}
