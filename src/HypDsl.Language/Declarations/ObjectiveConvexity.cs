using HypDsl.Compiler;
using HypDsl.Compiler.Convexity;

namespace HypDsl.Language;

/// <summary>What is proved of an objective's body.</summary>
/// <param name="IsConvex">C# for whether it is convex, which may test the objective's run-time values.</param>
/// <param name="ModulusCode">C# for <see cref="Modulus"/>. It is zero if there is none, or if that needs the space or the layout.</param>
/// <param name="StoppedAt">Where the proof gave out, if it did.</param>
internal sealed record ObjectiveConvexity(string IsConvex, string ModulusCode, Formula? StoppedAt)
{
    private const string Zero = "0.0";

    /// <summary>Whether it is convex, as an expression that may also read the space and the layout of the unknowns.</summary>
    public Expr Requirement { get; init; } = Literal.Of(false);

    /// <summary>Its modulus of strong convexity as such an expression, or null if it has none.</summary>
    public Expr? Modulus { get; init; }

    /// <summary>Tries to prove a body convex. The body must have a value.</summary>
    public static ObjectiveConvexity Of(Body body)
    {
        if (Flatten(body, out var obstacle) is not { } value)
            return new("false", Zero, new Unseen(obstacle!.Span.Text) { Origin = new(null, obstacle.Span) });

        var (proof, modulus) = ObjectiveVerdict.Of(new FormulaReader(dimension: null).ReadNumber(value), default, body.Layout);
        if (!proof.Succeeded)
            return new("false", Zero, proof.StoppedAt);

        var raiser = new Raiser(body);
        var raisedModulus = raiser.Raise(Algebra.Choose(proof.Requirement, modulus, 0));
        return new(
            Print(raiser.Raise(body.HasManyUnknowns ? Layouts.ForEvery(proof.Requirement, raiser) : proof.Requirement)) ?? "false",
            Print(raisedModulus) ?? Zero,
            null)
        {
            Requirement = raiser.Raise(proof.Requirement),
            Modulus = modulus == Formula.Zero ? null : raisedModulus,
        };
    }

    /// <summary>A witness against a body of many unknowns that is not proved convex, if one is found.</summary>
    public static ObjectiveRefutation? Refute(Body body) =>
        Flatten(body, out _) is { } value ? ObjectiveRefutation.Find(value, new FormulaReader(dimension: null), default) : null;

    private static Expr? Flatten(Body body, out Obstacle? obstacle) =>
        Flattener.Flatten(Guards.Separate(body.Value!, Refusals.Include).Body, out obstacle);

    /// <summary>The properties are asked without a point, so they cannot use anything that needs its space.</summary>
    private static string? Print(Expr expression) => Layouts.IsReadBy(expression) ? null : CSharp.Print(expression);
}
