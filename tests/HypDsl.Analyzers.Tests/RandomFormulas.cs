using System.Globalization;

namespace HypDsl.Analyzers.Tests;

/// <summary>Seeded C# expressions in p, in the plane, on both sides of every rule. They may use the run-time number r.</summary>
internal sealed class RandomFormulas(int seed)
{
    private readonly Random _random = new(seed);

    public string Constraint() => _random.Next(14) switch
    {
        0 => $"{Comparison()} || {Comparison()}",
        1 => $"!({Comparison()})",
        2 => $"{Value(1)} <= {Value(1)}",
        _ => Comparison(),
    };

    public string Value(int depth)
    {
        if (depth == 0)
            return Leaf();

        string x = Value(_random.Next(depth)), k = Positive();
        return _random.Next(22) switch
        {
            0 or 1 or 2 or 3 => $"({x} + {Value(depth - 1)})",
            4 => $"({x} - {Value(depth - 1)})",
            5 => $"({x} + {Number()})",
            6 => $"({Number()} * {x})",
            7 => $"({x} * {Pick(x, Leaf())})",
            8 => $"({x} / {Pick("p.Time", "(1 + p.Time)", Leaf())})",
            9 or 10 => $"Math.Pow({x}, {Pick("2", "2", "3", "1.5", "0.5", "-1", "4")})",
            11 or 12 => $"Math.{Pick("Max", "Max", "Min")}({x}, {Pick("0", Number(), Value(depth - 1))})",
            13 => $"({x} <= {k} ? 0.5 * {x} * {x} : {Pick(k, k, Positive())} * ({x} - 0.5 * {k}))",
            14 => $"Math.Sqrt({Pick("0", k)} + Math.Pow({x}, 2) + Math.Pow({Leaf()}, 2))",
            15 => $"Math.Log({k} + Math.Exp({x}))",
            16 => $"({x} > {Number()} ? {Pick(x, Leaf(), Number())} : {Pick("0", Leaf())})",
            _ =>
                $"Math.{Pick("Abs", "Abs", "Exp", "Sqrt", "Log", "Cosh", "Sinh", "Tanh", "Atan", "Sin", "Asinh", "Acos", "Cbrt")}({x})",
        };
    }

    private string Comparison() =>
        $"{Value(_random.Next(4))} {Pick("<=", "<=", "<=", "<", ">=", ">")} {Pick(Positive(), Positive(), Number(), "0")}";

    private string Leaf() => _random.Next(10) switch
    {
        0 or 1 or 2 => $"Distance(p, {Pick("O", "A", "B")})",
        3 or 4 => Pick("p[0]", "p[1]"),
        5 => "p.Time",
        6 => $"({Number()} * p[0] + {Number()} * p[1] + {Number()} * p.Time)",
        7 => $"(-Inner(p, {Pick("A", "B")}))",
        8 => $"Busemann(p, {Pick("[1, 0]", "[-3, 4]")})",
        _ => $"SignedDistance(p, {Pick("[0, 1, 0]", "[2, -1, 1]")})",
    };

    private string Number() => _random.Next(2) == 0 ? Positive() : $"(-{Positive()})";

    private string Positive() =>
        _random.Next(12) == 0 ? "r" : (_random.Next(1, 16) / 4.0).ToString("0.00", CultureInfo.InvariantCulture);

    private string Pick(params string[] options) => options[_random.Next(options.Length)];
}
