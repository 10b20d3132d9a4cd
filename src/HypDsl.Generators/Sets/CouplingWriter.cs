using HypDsl.Compiler;
using HypDsl.Compiler.Convexity;
using HypDsl.Language;
using static HypDsl.Generators.SetWriting.SetContext;

namespace HypDsl.Generators.SetWriting;

/// <summary>Writes the members of a set that has constraints on the whole cloud.</summary>
internal sealed class CouplingWriter(SetContext context)
{
    public const string Interface = Runtime + "ICoupledSet";

    private CodeWriter Code => context.Code;

    /// <summary>Writes the members.</summary>
    /// <param name="resolve">The name of the method that builds the set which holds each point.</param>
    /// <param name="hasPointSet">Whether that method will be written.</param>
    /// <param name="verdicts">One for each coupling, or null for a set with a fault.</param>
    public void Write(string resolve, bool hasPointSet, IReadOnlyList<CouplingVerdict>? verdicts)
    {
        if (!context.Set.Type.MemberNames.Contains("Contains"))
        {
            Code.Line("/// <summary>Whether some points, and any unknown numbers, lie in the set, allowing for rounding.</summary>");
            Code.Line(
                $"public bool Contains({Api}PointCloud x, params double[] numbers) => (({Api}IJointSet)this).ContainsAll(x, numbers);");
            Code.Line();
        }

        WriteConvexity(verdicts);
        using (Code.Block($"{Api}IConstraintSet? {Interface}.PointSet({Api}HyperbolicSpace {context.Space})"))
        {
            context.RequireSpace();
            Code.Line($"return {(hasPointSet ? $"{resolve}({context.Space})" : "null")};");
        }

        Code.Line();
        var methods = context.Set.Couplings
            .Select(member => (Name: context.Members.Fresh("Require" + member.Name), Member: member))
            .ToList();
        using (Code.Block($"{Runtime}Traced {Interface}.Require({Runtime}TracedCloud x, {Runtime}Recording recording)"))
        {
            methods.ForEach(method => Code.Line($"this.{method.Name}(x, recording);"));
            Code.Line("return 0;");
        }

        foreach (var (name, member) in methods)
        {
            Code.Line();
            Code.Line($"/// <summary>Records the numbers that <c>{member.Name}</c> needs to be at most zero.</summary>");
            var requirements = new Block(DataType.Number, [.. member.Guards, .. member.Requirements, new Return(0)]);
            RoutineWriter.Write(Code, $"private {Runtime}Traced {name}", Routines.Tracing(requirements, member.Body));
        }

        Code.Line();
    }

    /// <summary>As for one point, a set that must be convex throws if its values fail what a proof assumed of them.</summary>
    private void WriteConvexity(IReadOnlyList<CouplingVerdict>? verdicts)
    {
        var checks = context.Set.Couplings
            .Zip(verdicts ?? [], (member, verdict) => verdict.Clauses.Select(judged => (Member: member, Judged: judged)))
            .SelectMany(clauses => clauses)
            .Where(check => check.Judged.Requirement is not Truth)
            .Select(check => (check.Member, check.Judged, Method: context.Members.Fresh($"Is{check.Member.Name}Convex")))
            .ToList();
        using (Code.Block($"bool {Interface}.IsConvexFor({Api}PointCloud x, double[] numbers)"))
        {
            // The proofs hold for the dimension and the curvature that the set states.
            Code.Line($"var {context.Space} = x.Space;");
            context.RequireSpace();
            foreach (var (_, (clause, requirement, _), method) in checks)
            {
                string unmet = LiteralText.Of($"{Wording.Named(clause)}: {Wording.Unmet(requirement)}");
                Code.Line($"if (!this.{method}(x, numbers))");
                Code.Line(context.Set.MustBeConvex ? $"    throw new global::System.ArgumentException({unmet});" : "    return false;");
            }

            bool isProved = verdicts?.SelectMany(verdict => verdict.Clauses).All(judged => judged.Requirement != Condition.False) == true;
            Code.Line($"return {(isProved ? "true" : "false")};");
        }

        Code.Line();
        foreach (var (member, (clause, requirement, _), method) in checks)
        {
            string written = CodeWriter.Xml(clause.Test.ToString());
            Code.Line($"/// <summary>Whether the run-time values are those for which <c>{written}</c> is proved convex.</summary>");
            var test = new Raiser(member.Body).Raise(requirement);
            RoutineWriter.WriteLayoutQuery(Code, $"private bool {method}", member.Body, test, member.Guards);
        }
    }
}
