using System.Globalization;

namespace HypDsl.Generators.Tests;

/// <summary>
/// Writes a random body of <c>Value</c> over the parameters of a <see cref="Scene"/>. Its values stay finite and moderate.
/// </summary>
internal sealed class RandomBody(int seed)
{
    private readonly Random _random = new(seed);
    private readonly List<string> _leaves =
        ["p[0]", "p[1]", "p.Time", "Distance(p, a)", "Inner(b, p) / 3", "Busemann(p, [0, 1, 0])", "k", "n / 2"];
    private readonly List<string> _variables = [];
    private int _names;
    private int _loops;
    private bool _inLambda;

    public string Write()
    {
        string helper = Scoped(["x"], ["x"], () => Body(0));
        _leaves.Add("Helper(p, p[2])");
        return $"{Body(2)} § double Helper(HPoint p, double x) {helper}";
    }

    private string Body(int depth) => Scoped([], [], () =>
    {
        string statements = Declaration() + Statements(depth);
        return $"{{ {statements} return {string.Join(" + ", _variables.Append(Expression(1)))}; }}";
    });

    private string Statements(int depth) => string.Concat(Enumerable.Range(0, _random.Next(1, 3)).Select(_ => Statement(depth)));

    private string Block(int depth, params string[] leaves) => Scoped(leaves, [], () => $"{{ {Statements(depth - 1)}}} ");

    private string Statement(int depth) => _random.Next(depth == 0 ? 5 : 10) switch
    {
        0 => Declaration(),
        1 => $"{Pick(_variables)} = Math.Atan({Expression(2)}); ",
        2 => $"{Pick(_variables)} {Pick(["+=", "-=", "*="])} Math.Tanh({Expression(1)}); ",
        3 => $"{Pick(_variables)} += Math.Sin({Expression(1)}) / 4; ",
        4 => $"if ({Condition()}) {Jump()}; ",
        5 => $"if ({Condition()}) {Block(depth)}",
        6 => $"if ({Condition()}) {Block(depth)} else {Block(depth)}",
        var kind => Loop(kind, depth, Name()),
    };

    private string Jump() => _loops > 0 && _random.Next(3) > 0 ? Pick(["continue", "break"]) : $"return {Expression(1)}";

    private string Loop(int kind, int depth, string i)
    {
        _loops++;
        string loop = kind switch
        {
            7 => $"foreach (var {i} in cloud) {Block(depth, $"Distance(p, {i})", $"Inner({i}, p) / 3", $"{i}[0]")}",
            8 => $"for (int {i} = 0; {i} < cloud.Count; {i}++) {Block(depth, $"Distance(p, cloud[{i}])", $"w[{i}]")}",
            _ => $"for (int {i} = 2; {i} >= 0; {i}--) {Block(depth, $"p[{i}]", $"Distance(points[{i}], p)", $"list[{i}]")}",
        };
        _loops--;
        return loop;
    }

    private string Declaration()
    {
        string name = Name(), value = Expression(2);
        _variables.Add(name);
        _leaves.Add(name);
        return $"double {name} = Math.Asinh({value}); ";
    }

    private string Condition() => _random.Next(5) switch
    {
        0 => $"{Comparison()} && {Comparison()}",
        1 => $"!({Comparison()} || {Comparison()})",
        _ => Comparison(),
    };

    private string Comparison() => $"{Pick(_leaves)} {Pick(["<", ">="])} {Pick(_leaves)} + {Number()}";

    private string Expression(int depth)
    {
        if (depth == 0)
            return Pick(_leaves);
        string X() => Expression(_random.Next(depth));
        return _random.Next(_inLambda ? 11 : 13) switch
        {
            0 => $"({X()} + {X()})",
            1 => $"({Number()} - {X()})",
            2 or 3 => $"({X()} * {X()})",
            4 => $"({X()} / (2 + Math.Cos({X()})))",
            5 => $"Math.{Pick(["Sin", "Tanh", "Atan", "Abs"])}({X()})",
            6 => $"Math.{Pick(["Sqrt", "Log", "Cbrt"])}(1 + Math.Pow({X()}, 2))",
            7 => $"Math.{Pick(["Min", "Max"])}({X()}, {X()})",
            8 => $"Math.Pow(2 + Math.Sin({X()}), Math.Tanh({X()}))",
            9 or 10 => $"({Condition()} ? {X()} : {X()})",
            var kind => Reduction(kind == 11 ? Pick(["Min", "Max", "Sum"]) : "Average", Name(), depth),
        };
    }

    // The compiler binds a lambda once for each overload around it, so nested ones would take most of the test's time.
    private string Reduction(string method, string q, int depth)
    {
        _inLambda = true;
        string term = Scoped([$"Distance(p, {q})", $"Inner(p, {q}) / 3", $"{q}[1]"], [], () => Expression(depth - 1));
        _inLambda = false;
        return $"{Pick(["cloud", "cloud", "points"])}.{method}({q} => Math.Sin(Distance({q}, p) * {term}))";
    }

    private string Scoped(string[] leaves, string[] variables, Func<string> write)
    {
        var (leafCount, variableCount) = (_leaves.Count, _variables.Count);

        // Twice over, so that what a scope brings in is likely to be used.
        _leaves.AddRange([.. leaves, .. leaves]);
        _variables.AddRange(variables);
        string code = write();
        _leaves.RemoveRange(leafCount, _leaves.Count - leafCount);
        _variables.RemoveRange(variableCount, _variables.Count - variableCount);
        return code;
    }

    private string Name() => $"v{_names++}";

    private string Number() => (_random.NextDouble() - 0.5).ToString("F3", CultureInfo.InvariantCulture);

    private string Pick(List<string> options) => options[_random.Next(options.Count)];
}
