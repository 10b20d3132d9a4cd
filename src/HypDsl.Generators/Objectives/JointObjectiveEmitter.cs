using HypDsl.Compiler;
using HypDsl.Compiler.Convexity;
using HypDsl.Language;

namespace HypDsl.Generators;

/// <summary>Writes the part that makes a declared objective of many unknowns an <c>IJointObjective</c>.</summary>
internal static class JointObjectiveEmitter
{
    private const string Interface = "global::HypDsl.IJointObjective";
    private const string Traceable = CodeWriter.Runtime + "IJointTraceable";
    private const string Tangent = "global::HypDsl.JointTangent";
    private const string Points = "global::HypDsl.PointCloud x";
    private const string Both = Points + ", double[] numbers";

    public static string Emit(ObjectiveDeclaration objective) => CodeWriter.Part(
        objective.Type,
        objective.Body?.Value is null ? Interface : $"{Interface}, {Traceable}",
        objective.Body?.Imports ?? [],
        code => WriteMembers(code, objective));

    private static void WriteMembers(CodeWriter code, ObjectiveDeclaration objective)
    {
        // A faulty objective gets members that throw, so that the fault is the only error.
        string failure = ObjectiveEmitter.Failure(objective);
        if (objective.Body is not { } body)
        {
            code.Line($"double {Interface}.Value({Both}) => {failure};");
            code.Line();
            code.Line($"{Tangent} {Interface}.Gradient({Both}) => {failure};");
            return;
        }

        string gradient = body.Value is null ? failure : $"{CodeWriter.Runtime}JointSupport.Gradient(this, x, numbers)";
        if (body.Unknowns.Count == 1)
        {
            code.Line("/// <summary>The Riemannian gradient by each point, or a subgradient at a kink.</summary>");
            code.Line($"public {Tangent} Gradient({Points}) => (({Interface})this).Gradient(x, new double[0]);");
            code.Line();
            code.Line($"double {Interface}.Value({Both}) => Value(x);");
            code.Line();
            code.Line($"{Tangent} {Interface}.Gradient({Both}) => {gradient};");
        }
        else
        {
            code.Line($"double {Interface}.Value({Both}) => Value(x, numbers);");
            code.Line();
            code.Line("/// <inheritdoc/>");
            code.Line($"public {Tangent} Gradient({Both}) => {gradient};");
        }

        if (body.Value is not { } value)
            return;

        code.Line();
        WriteConvexity(code, objective.Type, body);
        code.Line("/// <inheritdoc/>");
        var memberNames = new NameScope(objective.Type.MemberNames.Concat(body.Names));
        RoutineWriter.Write(code, "public double Evaluate", Routines.Of(value, body, memberNames));
        RoutineWriter.WriteTracing(code, "", $"{Traceable}.Trace", Routines.Tracing(value, body));
    }

    private static void WriteConvexity(CodeWriter code, TypeDeclaration type, Body body)
    {
        var proved = ObjectiveConvexity.Of(body);
        code.Property(type, Interface, "bool", "IsConvex", proved.IsConvex);
        if (Layouts.IsReadBy(proved.Requirement))
            RoutineWriter.WriteLayoutQuery(code, $"bool {Interface}.IsConvexFor", body, proved.Requirement);
        if (proved.Modulus is { } modulus)
            RoutineWriter.WriteLayoutQuery(code, $"double {Interface}.StrongConvexityFor", body, modulus);
    }
}
