namespace HypDsl.Compiler.Convexity;

/// <summary>
/// What is proved of an objective: convex while the proof's requirement holds, and then strongly so by <c>Modulus</c>. With many
/// unknowns, the modulus is that in all the points together.
/// </summary>
internal sealed record ObjectiveVerdict(Proof Proof, Formula Modulus)
{
    /// <param name="objective">The objective.</param>
    /// <param name="space">What is known of its space.</param>
    /// <param name="layout">That of its unknowns, if it has many.</param>
    public static ObjectiveVerdict Of(Formula objective, SpaceInfo space, Layout? layout = null)
    {
        var prover = new Prover(space);
        objective = space.Specialise(objective);
        var (modulus, proof) = new Moduli(prover, layout).Of(objective, pointIndex: null);
        return proof.Succeeded ? new(proof, modulus) : new(prover.Convex(objective), Formula.Zero);
    }

    /// <summary>A squared distance is 2-strongly convex, and the moduli of convex terms add.</summary>
    private sealed class Moduli(Prover prover, Layout? layout)
    {
        /// <param name="f">The formula.</param>
        /// <param name="pointIndex">Inside a loop over many points, its variable. The modulus is then that in this one point.</param>
        public (Formula Modulus, Proof Proof) Of(Formula f, Variable? pointIndex)
        {
            if (IsSquaredDistance(f, pointIndex))
                return (2, Proof.Done);
            if (f is Aggregate aggregate && IsSum(aggregate))
                return OfSum(aggregate, pointIndex);

            var terms = Combination.Of(f).Terms.ToLookup(term => IsSquaredDistance(term.Atom, pointIndex) || IsSum(term.Atom));
            var strong = terms[true].Select(term => (term.Coefficient, Part: Of(term.Atom, pointIndex))).ToList();
            var whole = Proof.All(strong, term => prover.NonNegative(term.Coefficient).And(() => term.Part.Proof))
                .And(() => prover.Convex(Algebra.Add(terms[false].Select(term => term.Value))));
            return (Algebra.Add(strong.Select(term => term.Coefficient * term.Part.Modulus)), whole);
        }

        private static bool IsSum(Formula f) => f is Aggregate { Kind: AggregateKind.Sum or AggregateKind.Average };

        private static bool IsSquaredDistance(Formula f, Variable? pointIndex) => f is Power { Exponent: Constant { Value: 2 } } square
            && square.Base switch
            {
                DistanceTo => true,
                MeasureAt { Point: UnknownPoint point, Measure: DistanceTo } =>
                    pointIndex is not null && point.Subscript.Index.Is(pointIndex),
                _ => false,
            };

        /// <summary>The rounds of a loop that may visit each of many points, since it counts from 0 and skips nothing.</summary>
        private Counting? RoundsOverPoints(Aggregate sum) =>
            layout is not null && sum.Loop.Handle is LoopHandle(Counting { Start: Literal { Value: 0 } } rounds, Filter: null)
                ? rounds
                : null;

        private (Formula Modulus, Proof Proof) OfSum(Aggregate sum, Variable? pointIndex)
        {
            if (pointIndex is not null || RoundsOverPoints(sum) is not { } rounds)
                return Added(sum, pointIndex);

            // If this loop does not hold the points, one inside it may. Each round then has a modulus in all the points, and these add.
            // A mean is left out, because over no rounds it has no value.
            var byThisLoop = OverPoints(sum, rounds);
            bool innerLoopMayHold = sum.Kind == AggregateKind.Sum && sum.Body.SelfAndDescendants().Any(IsSum);
            if (HasModulus(byThisLoop) || !innerLoopMayHold)
                return byThisLoop;

            var byInnerLoop = Added(sum, pointIndex: null);
            return HasModulus(byInnerLoop) ? byInnerLoop : byThisLoop;
        }

        private static bool HasModulus((Formula Modulus, Proof Proof) found) => found.Proof.Succeeded && found.Modulus != Formula.Zero;

        private (Formula Modulus, Proof Proof) Added(Aggregate sum, Variable? pointIndex)
        {
            var (each, proof) = Of(sum.Body, pointIndex);
            bool isUniform = each == Formula.Zero || (each is Constant && sum.Kind == AggregateKind.Average);
            return (isUniform ? each : new Aggregate(sum.Kind, sum.Loop, each), proof.ForEach(sum.Loop));
        }

        /// <summary>Each round holds its own point, so the weakest round counts, and only if no point is left over.</summary>
        private (Formula Modulus, Proof Proof) OverPoints(Aggregate sum, Counting rounds)
        {
            var (each, proof) = Of(sum.Body, rounds.Variable);
            if (each == Formula.Zero)
                return (each, proof.ForEach(sum.Loop));

            var weakest = Dependence.Mentions(each, rounds.Variable) ? new Aggregate(AggregateKind.Min, sum.Loop, each) : each;
            var modulus = sum.Kind == AggregateKind.Average ? weakest / new Aggregate(AggregateKind.Sum, sum.Loop, 1) : weakest;
            var endsEarly = new Parameter("some point is left over", rounds.End < Arrays.Count.Of(layout!.Start));
            return (Algebra.Choose(new Flag(endsEarly, Expected: true), 0, modulus), proof.ForEach(sum.Loop));
        }
    }
}
