using HypDsl.Compiler;
using HypDsl.Language;

namespace HypDsl.Generators;

/// <summary>Writes the part that makes a declared objective an <c>IObjective</c>.</summary>
internal static class ObjectiveEmitter
{
    private const string Interface = "global::HypDsl.IObjective";
    private const string Traceable = CodeWriter.Runtime + "ITraceable";
    private const string Evaluate = "public double Evaluate";

    public static string Emit(ObjectiveDeclaration objective) => CodeWriter.Part(
        objective.Type,
        objective.Body?.Value is null ? Interface : $"{Interface}, {Traceable}",
        objective.Body?.Imports ?? [],
        code =>
        {
            if (objective.Body is { Value: { } value } body)
                WriteMembers(code, objective.Type, value, body);
            else
                WritePlaceholders(code, objective);
        });

    /// <summary>An expression that throws what is wrong with a faulty objective.</summary>
    public static string Failure(ObjectiveDeclaration objective)
    {
        string reason = objective.Faults.Count > 0
            ? objective.Faults[0].Message
            : "Its Value method did not compile when the generator ran; it cannot use what another generator writes";
        return $"throw new global::System.NotSupportedException({LiteralText.Of($"'{objective.Type.Name}' has no gradient. {reason}.")})";
    }

    private static void WriteMembers(CodeWriter code, TypeDeclaration type, Expr value, Body body)
    {
        var proved = ObjectiveConvexity.Of(body);
        code.Property(type, Interface, "bool", "IsConvex", proved.IsConvex);
        code.Property(type, Interface, "double", "StrongConvexity", proved.ModulusCode);
        WriteGradient(code, $"{CodeWriter.Runtime}Calculus.Gradient(this, p)");
        code.Line();
        code.Line("/// <inheritdoc/>");
        RoutineWriter.Write(code, Evaluate, Routines.Of(value, body, new NameScope(type.MemberNames.Concat(body.Names))));
        RoutineWriter.WriteTracing(code, "", $"{Traceable}.Trace", Routines.Tracing(value, body));
    }

    /// <summary>Keeps the code that uses a faulty objective compiling, so that the fault is the only error.</summary>
    private static void WritePlaceholders(CodeWriter code, ObjectiveDeclaration objective)
    {
        string failure = Failure(objective);
        if (objective.Body is not null)
        {
            WriteGradient(code, failure);
            code.Line();
            code.Line("/// <inheritdoc/>");
            code.Line(
                $"{Evaluate}(global::HypDsl.PointSpan p, global::System.Span<double> gradient, int maxThreads) => {failure};");
            return;
        }

        // The type's own members may be missing or clash with these, so the interface is implemented explicitly.
        code.Line($"double {Interface}.Value(global::HypDsl.HPoint p) => {failure};");
        code.Line();
        code.Line($"global::HypDsl.TangentVector {Interface}.Gradient(global::HypDsl.HPoint p) => {failure};");
    }

    private static void WriteGradient(CodeWriter code, string value)
    {
        code.Line("/// <inheritdoc/>");
        code.Line($"public global::HypDsl.TangentVector Gradient(global::HypDsl.HPoint p) => {value};");
    }
}
