namespace HypDsl.Embeddings;

/// <summary>Embeds a hierarchy in rounds. Each finds every node's nearest negatives, and then takes some epochs of Adam steps.</summary>
internal sealed class HierarchyFit(EmbedJob job)
{
    /// <summary>Four times as many epochs raise the precision of most hierarchies by less than a hundredth.</summary>
    private const int Rounds = 10, EpochsPerRound = 10;

    /// <summary>A faster rate lets nodes of the middle levels fall to the centre, where they spoil the ranks of everything.</summary>
    private const double FirstRate = 0.12;

    /// <summary>
    /// A soft loss finds the way, and a sharp one is closer to the ranks themselves. The rounds go towards the limit in equal steps,
    /// and the last stops one step short of it.
    /// </summary>
    private const double FirstSharpness = 3, SharpnessLimit = 8;

    /// <summary>Nodes with children stay within this radius, in units of 1/√κ, which leaves the rest of the room to the leaves.</summary>
    private const double InnerRadius = 20;

    /// <summary>The children of a fixed node need to lie beyond it, so they may go this much further out than any fixed node.</summary>
    private const double BeyondPins = 2;

    /// <summary>A batch is this share of the terms, but large enough to average their noise and small enough for the cache.</summary>
    private const int StepsPerEpoch = 16, LeastBatch = 8, MostBatch = 512;

    private readonly Ancestry _ancestry = new(job.Graph, job.Options.CancellationToken);

    public Embedding Run()
    {
        var center = MiddleSearch.Find(job.Options, job.Space, job.Random);
        var region = job.Options.Within is null ? InnerBall() : Enclosure.Of(job.Options, job.Space);
        var start = TreeStart.Of(job, _ancestry, center, InnerRadius);
        HPoint[] points = [.. start.Select((point, node) => job.Pins[node] ?? region.Project(point))];
        if (job.Options.Within is null)
        {
            var leaves = new LeafFamilies(job, _ancestry);
            Train(points, leaves.Cast, region, leaves.LeadScouts);
            leaves.Spread(points);
        }
        else
        {
            // A set need not reach far out, so the leaves have to find their places as all others do.
            Train(points, new(_ancestry, _ancestry.TopDown, []), region, beforeRound: null);
        }

        return job.Finish(points);
    }

    private IConvexSet InnerBall()
    {
        double furthestPin = job.Pins.Max(pin => pin is null ? 0 : Directions.RadiusOf(pin));
        double radius = Math.Clamp(furthestPin + BeyondPins, InnerRadius, EmbedJob.MaxRadius);
        return Sets.Ball(job.Space.Origin, radius / Math.Sqrt(job.Space.Kappa));
    }

    private void Train(HPoint[] points, Cast cast, IConvexSet region, Action<HPoint[]>? beforeRound)
    {
        var set = Sets.Each(position => job.SetOf(cast.Nodes[position], position < cast.RivalCount ? region : null));
        for (int round = 0; round < Rounds; round++)
        {
            beforeRound?.Invoke(points);
            double from = (double)round / Rounds, to = (round + 1.0) / Rounds;
            var start = new PointCloud(cast.Nodes.Select(node => points[node]));
            var terms = new RankingTerms(job, _ancestry, cast, start, double.Lerp(FirstSharpness, SharpnessLimit, from));
            if (terms.Count == 0)
                return;

            int epochs = 0;
            var moved = job.PointsOf(StochasticSolver.Minimize(terms, set, start, new()
            {
                Epochs = EpochsPerRound,
                BatchSize = Math.Clamp(terms.Count / StepsPerEpoch, LeastBatch, MostBatch),
                Rate = FirstRate * (1 - from),
                FinalRate = FirstRate * (1 - to),
                Momentum = 0,
                Seed = job.Random.Next(),
                MaxThreads = job.Options.MaxThreads,
                CancellationToken = job.Options.CancellationToken,
                Progress = new Relay<double>(_ => job.Report(double.Lerp(from, to, (double)++epochs / EpochsPerRound))),
            }));
            foreach (var (position, node) in cast.Nodes.Index())
                points[node] = moved[position];
        }
    }
}
