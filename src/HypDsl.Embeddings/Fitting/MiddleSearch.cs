namespace HypDsl.Embeddings;

/// <summary>Finds a point deep in the caller's set, from which a graph can spread in all directions.</summary>
internal static class MiddleSearch
{
    /// <summary>The middle seeks this much room on every side, and goes no further than this for it. Both are in units of 1/√κ.</summary>
    private const double WantedRoom = 10;

    /// <summary>The search for the middle makes so many moves, each judged by so many pairs of opposite probes.</summary>
    private const int Moves = 60, ProbePairs = 32;

    /// <summary>The first move is at most this long, in units of 1/√κ, and the later ones ever shorter.</summary>
    private const double LongestMove = 1;

    /// <summary>Starts nearest to the origin, and moves away from the walls of the set.</summary>
    public static HPoint Find(EmbedOptions options, HyperbolicSpace space, Random random)
    {
        var middle = Enclosure.NearestToOrigin(options, space);
        if (options.Within is not { } within)
            return middle;

        double unit = 1 / Math.Sqrt(space.Kappa), spare = EmbedJob.MaxRadius - Directions.RadiusOf(middle);
        double room = Math.Min(WantedRoom, spare / 2);
        var allowed = new CappedSet(within, Sets.Ball(middle, unit * room));
        for (int move = 0; move < Moves; move++)
        {
            var push = PushFromWalls(within, middle, room, random);
            double longest = unit * LongestMove * (1 - (double)move / Moves);
            middle = allowed.Project(Hyp.Exp(push.Norm > longest ? longest / push.Norm * push : push));
        }

        return middle;
    }

    /// <summary>The mean of what the set takes from those probes round a point that leave it.</summary>
    private static TangentVector PushFromWalls(IConvexSet set, HPoint point, double reach, Random random)
    {
        var (total, blocked) = (Hyp.Log(point, point), 0);
        for (int pair = 0; pair < ProbePairs; pair++)
        {
            double[] direction = Directions.Draw(random, point.Space.Dimension);
            foreach (var probe in (HPoint[])[Directions.Step(point, direction, reach), Directions.Step(point, direction, -reach)])
            {
                if (!set.Contains(probe))
                    (total, blocked) = (total + Hyp.Log(point, set.Project(probe)) - Hyp.Log(point, probe), blocked + 1);
            }
        }

        return 1.0 / Math.Max(1, blocked) * total;
    }
}
